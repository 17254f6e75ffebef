#include "vm/races/channels.h"

#include <array>
#include <memory>
#include <vector>

namespace nib::races {
namespace {

// Most channels belong to a queue's nodes and are used briefly, so they lie in the order of their first use.
// An index with open addressing finds them by address.
class ChannelTable {
 public:
  Channel* find(Ref holder, uint32_t offset) {
    if (recent_ != nullptr && recent_->holder == holder && recent_->offset == offset) {
      return recent_;
    }
    return count_ != 0 ? lookUp(holder, offset) : nullptr;
  }

  [[gnu::noinline]] Channel& add(Ref holder, uint32_t offset) {
    if (count_ == blocks_.size() * kBlockSize) {
      blocks_.push_back(std::make_unique<Block>());
    }
    Channel& channel = at(++count_);
    channel.holder = holder;
    channel.offset = offset;
    if (count_ * 2 <= index_.size()) {
      enter(count_);
    } else {
      index_.assign(std::max(index_.size() * 4, kFirstIndexSize), 0);
      for (uint32_t number = 1; number <= count_; ++number) {
        enter(number);
      }
    }
    recent_ = &channel;
    return channel;
  }

  // Moves those whose objects have survived to `survivors`, under their new addresses.
  void drain(heap::RootVisitor& visit, std::vector<Channel>& survivors) {
    for (uint32_t number = 1; number <= count_; ++number) {
      Channel taken = std::exchange(at(number), {});
      visit(taken.holder);
      if (taken.holder) {
        survivors.push_back(std::move(taken));
      }
    }
    index_.assign(count_ * 32 < index_.size() ? 0 : index_.size(), 0);
    count_ = 0;
    recent_ = nullptr;
  }

 private:
  static constexpr size_t kBlockSize = 32;
  static constexpr size_t kFirstIndexSize = 64;

  using Block = std::array<Channel, kBlockSize>;

  Channel& at(uint32_t number) { return (*blocks_[(number - 1) / kBlockSize])[(number - 1) % kBlockSize]; }

  // Objects that were allocated together stay near each other, which suits the processor's caches.
  size_t firstPositionOf(Ref holder, uint32_t offset) const {
    const size_t word = (holder.address() + offset) / sizeof(uint32_t);
    return wrapped(word + (word / 64 * 0x9e37'79b9'7f4a'7c15 >> 36));
  }

  size_t wrapped(size_t position) const { return position & (index_.size() - 1); }

  // The step is odd, so it reaches every position; and long, so it leaves a crowd of neighbours at once.
  size_t nextPosition(size_t position) const { return wrapped(position + 67); }

  Channel* lookUp(Ref holder, uint32_t offset) {
    for (size_t position = firstPositionOf(holder, offset); index_[position] != 0;
         position = nextPosition(position)) {
      if (Channel& channel = at(index_[position]); channel.holder == holder && channel.offset == offset) {
        return recent_ = &channel;
      }
    }
    return nullptr;
  }

  void enter(uint32_t number) {
    size_t position = firstPositionOf(at(number).holder, at(number).offset);
    while (index_[position] != 0) {
      position = nextPosition(position);
    }
    index_[position] = number;
  }

  std::vector<std::unique_ptr<Block>> blocks_;
  std::vector<uint32_t> index_;  // channels are numbered from 1
  uint32_t count_ = 0;
  Channel* recent_ = nullptr;
};

constinit ChannelTable youngChannels;
constinit ChannelTable oldChannels;

ChannelTable& tableFor(Ref holder) { return holder.isYoung() ? youngChannels : oldChannels; }

}  // namespace

Channel* findChannel(Ref holder, uint32_t offset) { return tableFor(holder).find(holder, offset); }

Channel& channelOf(Ref holder, uint32_t offset) {
  Channel* known = findChannel(holder, offset);
  return known != nullptr ? *known : tableFor(holder).add(holder, offset);
}

void followChannels(heap::RootVisitor& visit, bool youngOnly) {
  std::vector<Channel> survivors;
  youngChannels.drain(visit, survivors);
  if (!youngOnly) {
    oldChannels.drain(visit, survivors);
  }
  for (Channel& survivor : survivors) {
    Channel& added = tableFor(survivor.holder).add(survivor.holder, survivor.offset);
    added = std::move(survivor);
  }
}

}  // namespace nib::races
