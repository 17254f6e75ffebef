#include "vm/races/ordering.h"

#include <algorithm>
#include <utility>

namespace nib::races {

constinit Moment moment{.now = 1, .turnStart = 1, .lane = 0, .isWatching = false};

namespace {

constexpr size_t kMostLanes = 1024;
constexpr size_t kEndedLanesTried = 8;
constexpr Time kLastTime = UINT32_MAX - 1;

struct LaneState {
  Clock clock;
  uint32_t threadCount;
  Time lastRelease;
};

struct Initializer {
  const Class* klass;
  Clock before;
  Clock after;  // at 0 while it runs
};

constinit std::vector<LaneState> lanes;
constinit std::vector<Lane> endedLanes;
constinit Lane lastSharedLane = 0;
constinit std::vector<Initializer> initializers;

[[gnu::noinline]] void merge(Clock& into, const Clock& other, Lane lane, Time time) {
  const std::span<Time> times = into.edit(lanes.size());
  const std::span<const Time> others = other.times();
  for (size_t index = 0; index < others.size(); ++index) {
    times[index] = std::max(times[index], others[index]);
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
    lane.clock = {};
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

Clock presentKnowledge() {
  Clock clock = lanes[moment.lane].clock;
  clock.edit(lanes.size())[moment.lane] = moment.now;
  tick();
  return clock;
}

}  // namespace

Lane forkLane() {
  if (lanes.empty()) {
    lanes.push_back({Clock(), 1, 0});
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

bool isOrdered(Lane lane, Time time) { return lane == moment.lane || time <= lanes[moment.lane].clock[lane]; }

void acquire(Channel& channel) {
  if (!knowsAllOf(channel)) {
    merge(lanes[moment.lane].clock, channel.clock, channel.lane, channel.time);
    channel.knower = moment.lane;
  }
}

void acquire(Ref holder, uint32_t offset) {
  if (Channel* channel = findChannel(holder, offset)) {
    acquire(*channel);
  }
}

void release(Channel& channel) {
  LaneState& own = lanes[moment.lane];
  if (knowsAllOf(channel)) [[likely]] {
    if (!channel.clock.isSharedWith(own.clock)) {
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
  std::ranges::fill(lanes[moment.lane].clock.edit(lanes.size()), moment.now);
  tick();
}

void beginInitializer(const Class& klass) { initializers.push_back({&klass, presentKnowledge(), {}}); }

void endInitializer(const Class& klass) {
  Clock after = presentKnowledge();
  const auto found = std::ranges::find(initializers, &klass, &Initializer::klass);
  if (found != initializers.end()) {
    found->after = std::move(after);
  }
}

bool isPublishedByInitializer(Lane lane, Time time) {
  return std::ranges::any_of(initializers, [=](const Initializer& initializer) {
    return time > initializer.before[lane] && time <= initializer.after[lane];
  });
}

}  // namespace nib::races
