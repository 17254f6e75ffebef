#include "vm/threads/blocking.h"

#include <utility>

#include "monitors/monitor.h"
#include "threads/context_array.h"
#include "vm/io/mappings.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/threads/deadlocks.h"
#include "vm/threads/synchronization.h"
#include "vm/threads/thread_object.h"
#include "vm/threads/wait_queue.h"

namespace nib {
namespace {

using Activity = JavaThread::Activity;

constinit KnownMethod actOnCancellation{"nib/Cancellation", "act", "()V"};

void endSleepOrWait(JavaThread& thread) {
  if (thread.activity == Activity::kSleeping) {
    threads::wake(thread);
  } else if (thread.activity == Activity::kWaiting) {
    monitors::cancelWait(thread);
  }
}

void endPark(JavaThread& thread) {
  thread.hasPermit = true;
  if (thread.activity == Activity::kParked) {
    threads::wake(thread);
  }
}

}  // namespace

Status reachSafePoint() {
  if (io::hasMappingFault) [[unlikely]] {
    return io::raiseMappingFault();
  }
  threads::renewBudget();
  if (monitors::settings().scheme == monitors::Scheme::kElide) {
    monitors::resumeEliding();
  }
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->polled();
  }
  return obeyRequests();
}

void obeySuspension() {
  while (currentThread().isSuspendRequested) {
    const ScopedActivity suspended(Activity::kSuspended);
    threads::block();
  }
}

Status obeyRequests() {
  obeySuspension();
  JavaThread& self = currentThread();
  if (self.stopRequest && self.raiseDepth == 0) [[unlikely]] {
    return raise(std::exchange(self.stopRequest, {}));
  }
  return {};
}

Status testCancellation() {
  const Ref self = currentThread().object;
  if (!thread_fields::cancelRequested.get(self) || thread_fields::cancelDisabled.get(self)) [[likely]] {
    return {};
  }
  thread_fields::cancelRequested.set(self, false);
  thread_fields::cancelDisabled.set(self, true);
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->sawInterrupt();
  }
  return call<void>(actOnCancellation);
}

Status checkInterrupts(const char* message) {
  TRY(obeyRequests());
  TRY(testCancellation());
  const Ref self = currentThread().object;
  if (!thread_fields::interrupted.get(self)) [[likely]] {
    return {};
  }
  thread_fields::interrupted.set(self, false);
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->sawInterrupt();
  }
  return message != nullptr ? raise(errors::kInterrupted, "{}", message) : raise(errors::kInterrupted);
}

Status yieldThread() {
  if (synchronizationListener == nullptr || !synchronizationListener->yielding()) [[likely]] {
    threads::yield();
  }
  return obeyRequests();
}

Status sleepThread(int64_t milliseconds) {
  constexpr const char* kMessage = "sleep interrupted";
  if (milliseconds < 0) {
    return raise(errors::kIllegalArgument, "timeout value is negative");
  }
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->sleeping();
  }
  TRY(checkInterrupts(kMessage));
  if (milliseconds == 0) {
    return yieldThread();
  }
  ++currentThread().waitedCount;
  const int64_t deadline = threads::deadlineAfter(milliseconds, threads::kMillisecond);
  for (bool wasWoken = true; wasWoken;) {
    {
      const ScopedActivity sleeping(Activity::kSleeping, /*hasTimeout=*/true);
      wasWoken = threads::block(deadline);
    }
    TRY(checkInterrupts(kMessage));
  }
  return {};
}

Status parkThread(bool hasTimeout, int64_t deadline) {
  JavaThread& self = currentThread();
  const bool isSpurious = synchronizationListener != nullptr && synchronizationListener->parking();
  if (!isSpurious && !self.hasPermit && !self.stopRequest && !thread_fields::interrupted.get(self.object)) {
    ++self.waitedCount;
    const ScopedActivity parked(Activity::kParked, hasTimeout);
    if (!hasTimeout) {
      reportNewDeadlock();
    }
    threads::block(deadline);
  }
  self.hasPermit = false;
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->parked();
  }
  return obeyRequests();
}

void unparkThread(Ref threadObject) {
  if (JavaThread* thread = javaThreadOf(threadObject)) {
    endPark(*thread);
  }
}

void interruptThread(Ref threadObject) {
  thread_fields::interrupted.set(threadObject, true);
  if (JavaThread* thread = javaThreadOf(threadObject)) {
    endSleepOrWait(*thread);
    endPark(*thread);
  }
}

void cancelThread(Ref threadObject) {
  thread_fields::cancelRequested.set(threadObject, true);
  JavaThread* thread = javaThreadOf(threadObject);
  if (thread != nullptr && !thread_fields::cancelDisabled.get(threadObject)) {
    endSleepOrWait(*thread);
  }
}

void stopThread(Ref threadObject, Ref exception) {
  JavaThread* thread = javaThreadOf(threadObject);
  if (thread == nullptr || thread->isEnding) {
    return;
  }
  resumeThread(threadObject);
  thread->stopRequest = exception;
  threads::markRecent(*thread);
  threads::requestPoll(*thread);
  endSleepOrWait(*thread);
  if (thread->activity == Activity::kParked) {
    threads::wake(*thread);
  }
}

void suspendThread(Ref threadObject) {
  if (JavaThread* thread = javaThreadOf(threadObject)) {
    thread->isSuspendRequested = true;
    threads::requestPoll(*thread);
  }
}

void resumeThread(Ref threadObject) {
  if (JavaThread* thread = javaThreadOf(threadObject)) {
    thread->isSuspendRequested = false;
    if (thread->activity == Activity::kSuspended) {
      threads::wake(*thread);
    }
  }
}

void WaitQueue::wait() {
  Waiter waiter{.thread = &currentThread(), .links = {}};
  waiters_.pushBack(waiter);
  const ScopedActivity waiting(Activity::kInVm);
  threads::block();
  waiters_.remove(waiter);
}

void WaitQueue::wakeAll() {
  for (const Waiter* waiter = waiters_.first(); waiter != nullptr; waiter = waiter->links.next) {
    threads::wake(*waiter->thread);
  }
}

}  // namespace nib
