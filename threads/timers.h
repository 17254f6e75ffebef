// The deadlines of blocked threads, in a binary heap from which any can be removed.
#pragma once

#include <vector>

#include "threads/clock.h"
#include "threads/context.h"

namespace nib::threads {

class Timers {
 public:
  bool empty() const { return heap_.empty(); }

  int64_t nextDeadline() const { return empty() ? kNever : heap_.front().deadline; }
  Context& nextThread() const { return *heap_.front().thread; }

  // How long after the first deadline the last one comes that is within `window` of it.
  int64_t lagOfFollowers(int64_t window, size_t position = 1) const;

  void add(Context& thread, int64_t deadline);
  void remove(Context& thread);

 private:
  struct Timer {
    int64_t deadline;
    Context* thread;
  };

  // Positions count from 1.
  Timer& at(size_t position) { return heap_[position - 1]; }
  void place(size_t position, Timer timer);
  void settle(size_t hole, Timer timer);

  std::vector<Timer> heap_;
};

}  // namespace nib::threads
