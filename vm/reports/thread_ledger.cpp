#include "vm/reports/thread_ledger.h"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "threads/clock.h"

namespace nib::reports {

int64_t ThreadFigures::waitingTime() const {
  return timeIn(Phase::kWaiting) + timeIn(Phase::kParked) + timeIn(Phase::kSleeping) + timeIn(Phase::kInIo);
}

void ThreadFigures::add(const ThreadFigures& other) {
  std::ranges::transform(times, other.times, times.begin(), std::plus());
  switches += other.switches;
  enters += other.enters;
  blockedEnters += other.blockedEnters;
}

ThreadRecord& ThreadLedger::open() {
  ThreadRecord& thread = records_.emplace_back();
  thread.number = ++lastNumber_;
  return thread;
}

void ThreadLedger::addSpan(ThreadRecord& thread, const Span& span) {
  thread.times.at(static_cast<size_t>(span.phase)) += span.duration();
  if (!keepsTimelines_) {
    return;
  }
  pieceCount_ -= thread.timeline.pieces().size();
  thread.timeline.add(span, resolution_);
  pieceCount_ += thread.timeline.pieces().size();
  // No resolution brings a thread below one piece.
  if (pieceCount_ > std::max(kMostPieces, 4 * records_.size())) {
    coarsenTimelines(span.end);
  }
}

void ThreadLedger::coarsenTimelines(int64_t now) {
  const size_t goal = pieceCount_ * 3 / 4;
  while (pieceCount_ > goal && resolution_ <= now) {
    resolution_ = std::max(2 * resolution_, threads::kMicrosecond);
    pieceCount_ = 0;
    for (ThreadRecord& thread : records_) {
      thread.timeline.coarsen(resolution_);
      pieceCount_ += thread.timeline.pieces().size();
    }
  }
}

void ThreadLedger::close(ThreadRecord& thread) {
  thread.isOpen = false;
  if (++closedCount_ >= kMostListed * 3 / 2) {
    trim();
  }
}

void ThreadLedger::trim() {
  if (closedCount_ <= kMostListed) {
    return;
  }
  std::vector<std::list<ThreadRecord>::iterator> closed;
  for (auto thread = records_.begin(); thread != records_.end(); ++thread) {
    if (!thread->isOpen) {
      closed.push_back(thread);
    }
  }
  std::ranges::nth_element(closed, closed.begin() + kMostListed, {},
                           [](auto thread) { return std::pair(-thread->busyTime(), thread->number); });
  for (const auto thread : std::span(closed).subspan(kMostListed)) {
    unlisted_.add(*thread);
    pieceCount_ -= thread->timeline.pieces().size();
    records_.erase(thread);
  }
  closedCount_ = kMostListed;
}

ThreadFigures ThreadLedger::total() const {
  ThreadFigures sum = unlisted_;
  for (const ThreadRecord& thread : records_) {
    sum.add(thread);
  }
  return sum;
}

}  // namespace nib::reports
