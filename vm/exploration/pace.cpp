#include "vm/exploration/pace.h"

#include <fmt/core.h>

#include <algorithm>

#include "threads/hooks.h"
#include "threads/poller.h"
#include "threads/scheduler.h"
#include "vm/threads/java_thread.h"
#include "vm/threads/thread_object.h"

namespace nib::exploration {
namespace {

constexpr uint64_t kSpinsPerRunner = 128;
constexpr uint64_t kPollsPerLeap = 1024;

// A timeout must not be hastened, nor a watchdog, which sleeps as a daemon.
bool isNextTimerOfSleeper() {
  return std::ranges::any_of(liveThreads(), [](const JavaThread* thread) {
    return thread->timerPosition == 1 && thread->activity == JavaThread::Activity::kSleeping &&
           !thread->isDaemon;
  });
}

}  // namespace

void Pace::passTime(races::Action action, bool isSpinning, size_t runnerCount) {
  const int64_t leap = timeOfSpinning(isSpinning, runnerCount) + timeOfPolling(action);
  const int64_t time = (leap != 0 ? std::min(leap, timeUntilNextTimer()) : 0) +
                       (action == races::Action::kYield ? threads::kMicrosecond : 0);
  threads::advanceVirtualTime(time);
}

// Loops that change nothing wait for a timer, or else watch the clock, whose mark they should not far
// overshoot.
int64_t Pace::timeOfSpinning(bool isSpinning, size_t runnerCount) {
  spinningSteps_ = isSpinning && !threads::hasDescriptorWaiters() ? spinningSteps_ + 1 : 0;
  const uint64_t patience = kSpinsPerRunner * runnerCount;
  isHopeless_ = spinningSteps_ > 16 * patience;
  if (spinningSteps_ <= patience) {
    return 0;
  }
  const uint64_t excess = spinningSteps_ - patience;
  const uint64_t mostDoublings =
      threads::nextDeadline() != threads::kNever ? 40 : std::min<uint64_t>(6 + excess / 512, 20);
  return threads::kMicrosecond << std::min(excess / 4, mostDoublings);
}

// Threads that work on their own and look at a flag are likely to go on until a sleeper wakes and sets it.
int64_t Pace::timeOfPolling(races::Action action) {
  using enum races::Action;
  if (action == kCompute) {
    return 0;
  }
  if (threads::schedulerTime() >= endOfPolledSleep_ && pollsAtTrueSpeed_ != UINT64_MAX) {
    hasPolledThroughSleep_ = true;
    pollsAtTrueSpeed_ = std::min(pollsAtTrueSpeed_, kPollsWhenHasty);
    pollingSteps_ = 0;
    endOfPolledSleep_ = threads::kNever;
  }
  if (action != kRead && action != kVolatileRead && action != kYield) {
    pollingSteps_ = 0;
    endOfPolledSleep_ = threads::kNever;
    return 0;
  }
  if (++pollingSteps_ <= std::min(pollsAtTrueSpeed_, kPollsWhenHasty) || pollingSteps_ % kPollsPerLeap != 0 ||
      !isNextTimerOfSleeper()) {
    return 0;
  }
  endOfPolledSleep_ = threads::nextDeadline();
  if (pollingSteps_ <= pollsAtTrueSpeed_) {
    return 0;
  }
  pollsBeforeHaste_ = pollsAtTrueSpeed_;
  return threads::kMillisecond << std::min<uint64_t>((pollingSteps_ - pollsAtTrueSpeed_) / kPollsPerLeap, 30);
}

std::string Pace::describeHaste() const {
  return pollsBeforeHaste_
             ? fmt::format(
                   "nib: note: time was sped up toward the end of a sleep, after threads had looked "
                   "at flags {} times\n",
                   *pollsBeforeHaste_)
             : "";
}

int64_t timeUntilNextTimer() {
  return std::max<int64_t>(threads::nextDeadline() - threads::schedulerTime(), 0);
}

}  // namespace nib::exploration
