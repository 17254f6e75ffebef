#include "threads/timers.h"

#include <algorithm>

#include <utility>

namespace nib::threads {

int64_t Timers::lagOfFollowers(int64_t window, size_t position) const {
  if (position > heap_.size() || heap_[position - 1].deadline - nextDeadline() > window) {
    return 0;
  }
  return std::max({heap_[position - 1].deadline - nextDeadline(), lagOfFollowers(window, 2 * position),
                   lagOfFollowers(window, 2 * position + 1)});
}

[[gnu::noinline]] void Timers::add(Context& thread, int64_t deadline) {
  heap_.emplace_back();
  settle(heap_.size(), {deadline, &thread});
}

[[gnu::noinline]] void Timers::remove(Context& thread) {
  const size_t hole = std::exchange(thread.timerPosition, 0);
  const Timer last = heap_.back();
  heap_.pop_back();
  if (hole <= heap_.size()) {
    settle(hole, last);
  }
}

void Timers::place(size_t position, Timer timer) {
  at(position) = timer;
  timer.thread->timerPosition = position;
}

void Timers::settle(size_t hole, Timer timer) {
  for (; hole > 1 && at(hole / 2).deadline > timer.deadline; hole /= 2) {
    place(hole, at(hole / 2));
  }
  for (size_t child = hole * 2; child <= heap_.size(); child = hole * 2) {
    if (child < heap_.size() && at(child + 1).deadline < at(child).deadline) {
      ++child;
    }
    if (at(child).deadline >= timer.deadline) {
      break;
    }
    place(hole, at(child));
    hole = child;
  }
  place(hole, timer);
}

}  // namespace nib::threads
