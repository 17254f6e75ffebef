// The ready threads: a queue for each rank, and a bit for each queue that is not empty.
#pragma once

#include <array>
#include <bit>

#include "threads/context.h"

namespace nib::threads {

class ReadyQueues {
 public:
  using Queue = List<Context, &Context::queueLinks>;

  static constexpr int kNoRank = -1;

  bool empty() const { return occupied_ == 0; }
  const Queue& at(int rank) const { return queues_[rank]; }

  // Both give kNoRank if there is none.
  int highest() const { return highestOf(occupied_); }
  int highestBelow(int rank) const { return highestOf(occupied_ & ((1U << rank) - 1)); }

  void pushBack(int rank, Context& thread) {
    queues_[rank].pushBack(thread);
    occupied_ |= 1U << rank;
  }

  void pushFront(int rank, Context& thread) {
    queues_[rank].pushFront(thread);
    occupied_ |= 1U << rank;
  }

  void remove(int rank, Context& thread) {
    queues_[rank].remove(thread);
    if (queues_[rank].empty()) {
      occupied_ &= ~(1U << rank);
    }
  }

  Context& takeFirst(int rank) {
    Context& thread = *queues_[rank].first();
    remove(rank, thread);
    return thread;
  }

 private:
  static int highestOf(uint32_t ranks) { return static_cast<int>(std::bit_width(ranks)) - 1; }

  std::array<Queue, kHighestPriority + 1> queues_{};
  uint32_t occupied_ = 0;
};

}  // namespace nib::threads
