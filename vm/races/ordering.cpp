#include "vm/races/ordering.h"

#include <algorithm>
#include <utility>

namespace nib::races {

constinit Moment moment{.now = 1, .turnStart = 1, .lane = 0, .isWatching = false};

namespace {

constexpr size_t kMostLanes = 1024;
constexpr size_t kEndedLanesTried = 8;
constexpr Time kLastTime = UINT32_MAX - 1;

// Channels by address, with open addressing.
class ChannelTable {
 public:
  Channel* find(Ref holder, uint32_t offset) {
    Channel* channel = channels_.empty() ? nullptr : &slotOf(holder, offset);
    return channel != nullptr && channel->holder ? channel : nullptr;
  }

  Channel& add(Channel channel) {
    if (++count_ * 2 > channels_.size()) {
      const size_t size = std::max(channels_.size() * 2, kFirstSize);
      for (Channel& kept : std::exchange(channels_, std::vector<Channel>(size))) {
        if (kept.holder) {
          slotOf(kept.holder, kept.offset) = std::move(kept);
        }
      }
    }
    return slotOf(channel.holder, channel.offset) = std::move(channel);
  }

  // Moves those whose objects have survived to `survivors`, under their new addresses.
  void drain(heap::RootVisitor& visit, std::vector<Channel>& survivors) {
    for (Channel& channel : channels_) {
      if (channel.holder) {
        visit(channel.holder);
        if (Channel taken = std::exchange(channel, {}); taken.holder) {
          survivors.push_back(std::move(taken));
        }
      }
    }
    if (std::exchange(count_, 0) * 16 < channels_.size()) {
      channels_ = std::vector<Channel>();
    }
  }

 private:
  static constexpr size_t kFirstSize = 64;

  // Objects that were allocated together stay near each other, which suits the processor's caches.
  Channel& slotOf(Ref holder, uint32_t offset) {
    const size_t word = (holder.address() + offset) / sizeof(uint32_t);
    const size_t mask = channels_.size() - 1;
    size_t position = (word + (word / 16 * 0x9e37'79b9'7f4a'7c15 >> 36)) & mask;
    while (channels_[position].holder &&
           (channels_[position].holder != holder || channels_[position].offset != offset)) {
      position = (position + 1) & mask;
    }
    return channels_[position];
  }

  std::vector<Channel> channels_;
  size_t count_ = 0;
};

struct LaneState {
  Clock clock;
  uint32_t threadCount;
  Time lastRelease;
};

struct Initializer {
  const Class* klass;
  std::vector<Time> before;
  std::vector<Time> after;  // empty while it runs
};

constinit std::vector<LaneState> lanes;
constinit std::vector<Lane> endedLanes;
constinit Lane lastSharedLane = 0;
constinit ChannelTable youngChannels;
constinit ChannelTable oldChannels;
constinit std::vector<Initializer> initializers;

ChannelTable& tableFor(Ref holder) { return holder.isYoung() ? youngChannels : oldChannels; }

Time timeIn(const std::vector<Time>& times, Lane lane) { return lane < times.size() ? times[lane] : 0; }

std::vector<Time>& editable(Clock& clock) {
  if (clock.use_count() != 1) {
    clock = clock ? std::make_shared<std::vector<Time>>(*clock) : std::make_shared<std::vector<Time>>();
  }
  clock->resize(lanes.size());
  return *clock;
}

void merge(Clock& into, const Clock& other, Lane lane, Time time) {
  std::vector<Time>& times = editable(into);
  for (size_t index = 0; index < other->size(); ++index) {
    times[index] = std::max(times[index], (*other)[index]);
  }
  times[lane] = std::max(times[lane], time);
}

// Time starts again with no memory of earlier accesses, which can only hide a race.
[[gnu::noinline]] void restartTime() {
  struct Forgetter final : heap::RootVisitor {
    void operator()(Ref& root) override { root = {}; }
  } forget;
  followChannels(forget, false);
  wideShadow.clear(kPermanentStart, kHeapEnd);
  narrowShadow.clear(kPermanentStart, kHeapEnd);
  initializers.clear();
  for (LaneState& lane : lanes) {
    lane.clock = std::make_shared<std::vector<Time>>();
    lane.lastRelease = 0;
  }
  moment.now = moment.turnStart = 1;
}

void tick() {
  if (++moment.now == kLastTime) [[unlikely]] {
    restartTime();
  }
}

// A lane whose last thread is known to have ended serves as well as a new one.
Lane takeLane() {
  for (size_t tried = 1; tried <= std::min(endedLanes.size(), kEndedLanesTried); ++tried) {
    const auto ended = endedLanes.end() - static_cast<ptrdiff_t>(tried);
    if (const Lane lane = *ended; isOrdered(lane, lanes[lane].lastRelease) || lanes.size() == kMostLanes) {
      endedLanes.erase(ended);
      return lane;
    }
  }
  if (lanes.size() == kMostLanes) {
    lastSharedLane = lastSharedLane % (kMostLanes - 1) + 1;
    return lastSharedLane;
  }
  lanes.push_back({});
  return lanes.size() - 1;
}

bool knowsAllOf(const Channel& channel) {
  return channel.isMerged ? channel.knower == moment.lane : isOrdered(channel.lane, channel.time);
}

std::vector<Time> presentKnowledge() {
  std::vector<Time> times = *lanes[moment.lane].clock;
  times.resize(lanes.size());
  times[moment.lane] = moment.now;
  tick();
  return times;
}

}  // namespace

Lane forkLane() {
  if (lanes.empty()) {
    lanes.push_back({std::make_shared<std::vector<Time>>(), 1, 0});
    return 0;
  }
  const Lane lane = takeLane();
  ++lanes[lane].threadCount;
  const Clock own = lanes[moment.lane].clock;
  merge(lanes[lane].clock, own, moment.lane, moment.now);
  tick();
  return lane;
}

void endLane(Lane lane) {
  if (--lanes[lane].threadCount == 0) {
    endedLanes.push_back(lane);
  }
}

void switchToLane(Lane lane) {
  tick();
  moment.lane = lane;
  moment.turnStart = moment.now;
}

bool isOrdered(Lane lane, Time time) {
  return lane == moment.lane || time <= timeIn(*lanes[moment.lane].clock, lane);
}

Channel& channelOf(Ref holder, uint32_t offset) {
  ChannelTable& table = tableFor(holder);
  if (Channel* known = table.find(holder, offset)) [[likely]] {
    return *known;
  }
  Channel channel;
  channel.holder = holder;
  channel.offset = offset;
  return table.add(std::move(channel));
}

void acquire(Channel& channel) {
  if (!knowsAllOf(channel)) {
    merge(lanes[moment.lane].clock, channel.clock, channel.lane, channel.time);
    channel.knower = moment.lane;
  }
}

void acquire(Ref holder, uint32_t offset) {
  if (Channel* channel = tableFor(holder).find(holder, offset)) {
    acquire(*channel);
  }
}

void release(Channel& channel) {
  LaneState& own = lanes[moment.lane];
  if (knowsAllOf(channel)) [[likely]] {
    if (channel.clock != own.clock) {
      channel.clock = own.clock;
    }
    channel.isMerged = false;
  } else {
    merge(channel.clock, own.clock, channel.lane, channel.time);
    channel.isMerged = true;
    channel.knower = kNoLane;
  }
  channel.lane = moment.lane;
  channel.time = own.lastRelease = moment.now;
  tick();
}

void acquireEverything() {
  std::ranges::fill(editable(lanes[moment.lane].clock), moment.now);
  tick();
}

void beginInitializer(const Class& klass) { initializers.push_back({&klass, presentKnowledge(), {}}); }

void endInitializer(const Class& klass) {
  std::vector<Time> after = presentKnowledge();
  const auto found = std::ranges::find(initializers, &klass, &Initializer::klass);
  if (found != initializers.end()) {
    found->after = std::move(after);
  }
}

bool isPublishedByInitializer(Lane lane, Time time) {
  return std::ranges::any_of(initializers, [=](const Initializer& initializer) {
    return time > timeIn(initializer.before, lane) && time <= timeIn(initializer.after, lane);
  });
}

void followChannels(heap::RootVisitor& visit, bool youngOnly) {
  std::vector<Channel> survivors;
  youngChannels.drain(visit, survivors);
  if (!youngOnly) {
    oldChannels.drain(visit, survivors);
  }
  for (Channel& channel : survivors) {
    ChannelTable& table = tableFor(channel.holder);
    table.add(std::move(channel));
  }
}

}  // namespace nib::races
