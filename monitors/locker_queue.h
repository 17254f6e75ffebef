// Threads in order of falling rank, and then of arrival. It knows where each rank ends, so no operation walks
// it.
#pragma once

#include <array>
#include <bit>

#include "monitors/locker.h"

namespace nib::monitors {

class LockerQueue {
 public:
  bool empty() const { return threads_.empty(); }
  Locker* first() const { return threads_.first(); }
  static Locker* after(const Locker& thread) { return thread.monitorLinks.next; }

  void insert(Locker& thread, uint32_t rank, bool isAheadOfEquals) {
    const bool hasEquals = (ranks_ >> rank & 1) != 0;
    threads_.insertAfter(hasEquals && !isAheadOfEquals ? lastOfRank_[rank] : lastAbove(rank), thread);
    if (!hasEquals || !isAheadOfEquals) {
      lastOfRank_[rank] = &thread;
    }
    ranks_ |= 1U << rank;
  }

  // The thread's priority may have changed since it was inserted.
  void remove(Locker& thread) {
    for (uint32_t ranks = ranks_; ranks != 0; ranks &= ranks - 1) {
      if (const uint32_t rank = std::countr_zero(ranks); lastOfRank_[rank] == &thread) {
        lastOfRank_[rank] = thread.monitorLinks.previous;
        if (lastOfRank_[rank] == lastAbove(rank)) {
          ranks_ &= ~(1U << rank);
        }
        break;
      }
    }
    threads_.remove(thread);
  }

 private:
  Locker* lastAbove(uint32_t rank) const {
    const uint32_t higher = ranks_ & ~1U << rank;
    return higher != 0 ? lastOfRank_[std::countr_zero(higher)] : nullptr;
  }

  threads::List<Locker, &Locker::monitorLinks> threads_;
  uint32_t ranks_ = 0;  // a bit for each that is present
  std::array<Locker*, threads::kHighestPriority + 1> lastOfRank_{};
};

}  // namespace nib::monitors
