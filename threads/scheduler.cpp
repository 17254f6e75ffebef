#include "threads/scheduler.h"

#include <algorithm>
#include <cerrno>
#include <utility>

#include "threads/budget.h"
#include "threads/context_array.h"
#include "threads/hooks.h"
#include "threads/poller.h"
#include "threads/ready_queues.h"
#include "threads/signals.h"
#include "threads/switch.h"
#include "threads/timers.h"
#include "threads/work.h"

namespace nib::threads {

constinit int32_t budget = 0;
constinit Chooser* chooser = nullptr;

namespace {

// Polls between two looks at timers, descriptors and signals. A prime, so that whoever samples the running
// code at the end of a slice does not fall into step with a loop.
constexpr int32_t kSlice = 997;

constexpr size_t kBytesPerPoll = 64;

// Equals that do nothing but yield to each other are waiting for a lower thread. After so many yields it gets
// a turn.
constexpr uint32_t kYieldsBeforeLending = 100'000;

// Virtual time jumps to the last of the deadlines that lie this close to the first. Otherwise threads that
// sleep equally long would never overlap afterwards.
constexpr int64_t kWakeTogether = 500 * kMicrosecond;

constinit Settings schedulerSettings;
constinit ReadyQueues ready;
constinit Timers timers;
constinit Context outside;  // stands for the process's own stack
constinit uint32_t liveCount = 0;
constinit Observer* firstObserver = nullptr;

// The budget is the smaller of what is left of the turn and of the slice.
constinit int32_t granted = 0;
constinit int32_t sliceLeft = kSlice;
constinit uint64_t settledPolls = 0;

// A thread that has been lent a turn runs at its lender's rank. Loans go to each lower rank in rotation,
// since the lender may be waiting for any of them.
struct Loan {
  Context* lender = nullptr;
  int lastRank = 0;
  uint32_t yieldsInARow = 0;
};
constinit Loan loan;
constinit int borrowedRank = ReadyQueues::kNoRank;

[[gnu::noinline]] void tellObservers(void (Observer::*event)(Context&), Context& thread) {
  for (Observer* observer = firstObserver; observer != nullptr; observer = observer->nextObserver) {
    (observer->*event)(thread);
  }
}

void announce(void (Observer::*event)(Context&), Context& thread) {
  if (firstObserver != nullptr) [[unlikely]] {
    tellObservers(event, thread);
  }
}

int rankOf(const Context& thread) { return schedulerSettings.isFair ? 0 : thread.priority; }
bool isOutranked() { return ready.highest() > std::max(rankOf(*current), borrowedRank); }

int32_t pollsSinceGrant() { return granted - std::clamp(budget + 1, 0, granted); }

// Charges the polls so far, and leaves no budget.
void settleBudget() {
  const int32_t used = pollsSinceGrant();
  settledPolls += used;
  sliceLeft -= used;
  current->turnLeft -= used;
  granted = 0;
  budget = -1;
}

void grantBudget(Context& thread) {
  if (thread.turnLeft <= 0) {
    thread.turnLeft = schedulerSettings.quantum;
  }
  if (thread.mustPoll || thread.stack.isGuardLifted) [[unlikely]] {
    return;
  }
  granted = std::min(thread.turnLeft, sliceLeft);
  budget = granted - 1;
}

void makeReady(Context& thread) {
  thread.state = State::kReady;
  thread.turnLeft = 0;
  ready.pushBack(rankOf(thread), thread);
}

void pollSoonIfOutranked() {
  if (current != nullptr && isOutranked()) [[unlikely]] {
    settleBudget();
  }
}

void expireTimers() {
  if (timers.empty()) {
    return;
  }
  for (const int64_t now = schedulerTime(); timers.nextDeadline() <= now;) {
    Context& thread = timers.nextThread();
    thread.timedOut = true;
    wake(thread);
  }
}

[[gnu::noinline]] void lookOutside() {
  const int threadErrno = errno;
  sliceLeft = kSlice;
  expireTimers();
  pollDescriptorsIfDue();
  deliverSignals(schedulerSettings.onSignal);
  trimFreeStacks();
  errno = threadErrno;
}

void lookOutsideIfDue() {
  if (sliceLeft <= 0) [[unlikely]] {
    lookOutside();
  }
}

// Virtual time jumps to the deadline, unless a descriptor might be ready before it.
void sleepUntil(int64_t deadline) {
  const int64_t duration = deadline == kNever ? kNever : std::max<int64_t>(deadline - schedulerTime(), 0);
  if (!isTimeVirtual() || deadline == kNever) {
    pollDescriptors(duration);
    return;
  }
  if (hasDescriptorWaiters()) {
    pollDescriptors(duration);
  }
  if (ready.empty()) {
    advanceVirtualTime(duration == 0 ? 0 : duration + timers.lagOfFollowers(kWakeTogether));
  }
}

[[gnu::noinline]] void idle() {
  while (ready.empty()) {
    deliverSignals(schedulerSettings.onSignal);
    if (ready.empty() && schedulerSettings.onIdle != nullptr) {
      schedulerSettings.onIdle();
    }
    if (ready.empty()) {
      sleepUntil(trimFreeStacks() ? schedulerTime() : timers.nextDeadline());
    }
    expireTimers();
  }
}

[[gnu::noinline]] Context& takeChosen() {
  Context& chosen = chooser->chooseReady();
  ready.remove(0, chosen);
  return chosen;
}

// The current thread has stopped and its budget is settled.
void resume(Context& next) {
  next.state = State::kRunning;
  if (&next != current && schedulerSettings.beforeSwitch != nullptr) [[unlikely]] {
    schedulerSettings.beforeSwitch();
  }
  grantBudget(next);
  announce(&Observer::resumed, next);
  if (&next != current) {
    markRecent(next);
    switchTo(next);
  }
  errno = current->savedErrno;
}

void noteStopped() {
  current->savedErrno = errno;
  borrowedRank = ReadyQueues::kNoRank;
  if (firstObserver != nullptr && current != &outside) [[unlikely]] {
    tellObservers(&Observer::stopped, *current);
  }
}

// The current thread is in a ready queue, blocked or dead.
void reschedule() {
  noteStopped();
  if (ready.empty()) {
    idle();
  }
  resume(chooser != nullptr ? takeChosen() : ready.takeFirst(ready.highest()));
}

void endTurn() {
  makeReady(*current);
  reschedule();
}

void givePrecedence() {
  current->state = State::kReady;
  ready.pushFront(rankOf(*current), *current);
  reschedule();
}

// False if there is no lower thread.
bool lendTurn() {
  const int ownRank = rankOf(*current);
  int rank = ready.highestBelow(std::min(loan.lastRank, ownRank));
  if (rank == ReadyQueues::kNoRank) {
    rank = ready.highestBelow(ownRank);
  }
  if (rank == ReadyQueues::kNoRank) {
    loan.yieldsInARow = 0;
    return false;
  }
  loan = {.lender = current, .lastRank = rank};
  makeReady(*current);
  noteStopped();
  borrowedRank = ownRank;
  resume(ready.takeFirst(rank));
  return true;
}

void runThread() {
  schedulerSettings.body();
  settleBudget();
  current->state = State::kDead;
  if (--liveCount > 0) {
    reschedule();
  }
  noteStopped();
  switchTo(outside);
}

}  // namespace

void configure(const Settings& settings) { schedulerSettings = settings; }

const Settings& settings() { return schedulerSettings; }

void start(Context& context) {
  prepareToRun(context, runThread);
  ++liveCount;
  makeReady(context);
  announce(&Observer::started, context);
  pollSoonIfOutranked();
}

void run() {
  outside.state = State::kBlocked;
  current = &outside;
  if (liveCount > 0) {
    reschedule();
  }
  current = nullptr;
}

[[gnu::flatten]] void wake(Context& context) {
  if (context.state != State::kBlocked) {
    return;
  }
  if (context.timerPosition != 0) {
    timers.remove(context);
  }
  makeReady(context);
  announce(&Observer::woken, context);
  pollSoonIfOutranked();
}

void setPriority(Context& context, uint8_t priority) {
  if (context.state == State::kReady && !schedulerSettings.isFair && priority != context.priority) {
    ready.remove(context.priority, context);
    ready.pushBack(priority, context);
  }
  context.priority = priority;
  pollSoonIfOutranked();
}

void ignorePriorities() {
  schedulerSettings.isFair = true;
  for (int rank = ready.highest(); rank > 0; rank = ready.highest()) {
    ready.pushBack(0, ready.takeFirst(rank));
  }
}

void addObserver(Observer& observer) { observer.nextObserver = std::exchange(firstObserver, &observer); }

void useChooser(Chooser& replacement) {
  ignorePriorities();
  chooser = &replacement;
}

void requestPoll(Context& context) {
  context.mustPoll = true;
  if (&context == current) {
    settleBudget();
  }
}

[[gnu::flatten]] bool block(int64_t deadline) {
  Context& self = *current;
  settleBudget();
  self.state = State::kBlocked;
  self.timedOut = false;
  if (deadline != kNever) {
    timers.add(self, deadline);
  }
  loan.yieldsInARow = 0;
  if (loan.lender == &self) {
    loan = {};
  }
  lookOutsideIfDue();
  reschedule();
  return !self.timedOut;
}

void renewBudget() {
  settleBudget();
  current->mustPoll = false;
  lookOutsideIfDue();
  if (current->turnLeft <= 0 && !ready.empty()) {
    loan.yieldsInARow = 0;
    endTurn();
  } else if (isOutranked()) {
    givePrecedence();
  } else {
    grantBudget(*current);
  }
}

void yield() {
  settleBudget();
  --sliceLeft;
  lookOutsideIfDue();
  if (ready.empty()) {
    grantBudget(*current);
    return;
  }
  const bool isSpinningAlone = ready.highest() < rankOf(*current);
  const bool areAllSpinning =
      ready.highest() == rankOf(*current) && ++loan.yieldsInARow >= kYieldsBeforeLending;
  if (!((isSpinningAlone || areAllSpinning) && lendTurn())) {
    endTurn();
  }
}

void preemptIfOutranked() {
  if (isOutranked()) [[unlikely]] {
    settleBudget();
    lookOutsideIfDue();
    givePrecedence();
  }
}

void offerSwitch() {
  if (!ready.empty()) {
    settleBudget();
    lookOutsideIfDue();
    endTurn();
  }
}

void chargeLongWork(size_t bytes) {
  // A recorded schedule must not depend on when the collector ran.
  if (current == nullptr || chooser != nullptr) {
    return;
  }
  const auto polls = static_cast<int32_t>(std::min<size_t>(bytes / kBytesPerPoll, INT32_MAX));
  settleBudget();
  current->turnLeft -= std::min(polls, current->turnLeft);
  sliceLeft -= std::min(polls, sliceLeft);
  if (current->turnLeft > 0 && !isOutranked()) {
    grantBudget(*current);
  }
}

int32_t restartSlice(int32_t polls) {
  settleBudget();
  const int32_t left = std::exchange(sliceLeft, 0);
  lookOutsideIfDue();
  sliceLeft = polls > 0 ? polls : kSlice;
  grantBudget(*current);
  return left;
}

int64_t nextDeadline() { return timers.nextDeadline(); }

bool isAnotherReady() { return !ready.empty(); }

uint64_t pollCount() { return settledPolls + pollsSinceGrant(); }

}  // namespace nib::threads
