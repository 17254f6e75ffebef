// java.lang.Thread, and the other natives that make a thread wait or go on.
#include "monitors/monitor.h"
#include "vm/heap/heap.h"
#include "vm/natives/native.h"
#include "vm/runtime/backtrace.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/known.h"
#include "vm/threads/blocking.h"
#include "vm/threads/life_cycle.h"
#include "vm/threads/locking.h"
#include "vm/threads/synchronization.h"
#include "vm/threads/thread_object.h"

namespace nib {
namespace {

constinit KnownClass stackTraceArrayClass{"[Ljava/lang/StackTraceElement;"};

int64_t takeThreadId() { return ++threadNumbering().lastId; }
int32_t takeThreadNumber() { return static_cast<int32_t>(threadNumbering().nextNumber++); }

Ref currentThreadObject() { return currentThread().object; }

Result<bool> holdsLock(Ref object) {
  if (!object) {
    return raise(errors::kNullPointer);
  }
  return holdsMonitor(object);
}

void setThreadPriority(Ref self, int32_t priority) {
  thread_fields::priority.set(self, priority);
  if (JavaThread* thread = javaThreadOf(self)) {
    monitors::setBasePriority(*thread, priority);
    threads::preemptIfOutranked();
  }
}

// For the requests of one thread to another, which may be itself.
template <void (*kRequest)(Ref threadObject)>
Status makeRequest(Ref threadObject) {
  kRequest(threadObject);
  threads::preemptIfOutranked();
  return obeyRequests();
}

Status requestInterrupt(const Handle& self) {
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->interrupting(self);
  }
  return makeRequest<interruptThread>(self);
}

Status requestStop(Ref self, Ref exception) {
  stopThread(self, exception);
  threads::preemptIfOutranked();
  return obeyRequests();
}

Result<Ref> stackTraceOfThread(Ref self) {
  const JavaThread* thread = javaThreadOf(self);
  return thread != nullptr ? stackTraceOf(*thread) : heap::newArray(stackTraceArrayClass, 0);
}

template <bool kAll>
Status notifyWaiters(Ref self) {
  return notifyMonitor(self, kAll);
}

// An observer may want to walk the stack, which takes a frame.
template <bool kAll>
Handled tryNotifyWaiters(Ref self) {
  return Handled{lockPaths() != LockPaths::kObserved &&
                 monitors::notify(self.bits(), lockWordOf(self), kAll)};
}

// An absolute time is in milliseconds on the wall clock, and a relative one in nanoseconds; 0 is for ever.
Status park(Ref /*unsafe*/, bool isAbsolute, int64_t time) {
  if (!isAbsolute && time == 0) {
    return parkThread(/*hasTimeout=*/false, threads::kNever);
  }
  const int64_t now = isAbsolute ? threads::wallTime() / threads::kMillisecond : 0;
  if (time <= now) {
    currentThread().hasPermit = false;
    return {};
  }
  return parkThread(/*hasTimeout=*/true,
                    threads::deadlineAfter(time - now, isAbsolute ? threads::kMillisecond : 1));
}

void unpark(Ref /*unsafe*/, const Handle& threadObject) {
  if (threadObject) {
    if (synchronizationListener != nullptr) [[unlikely]] {
      synchronizationListener->unparking(threadObject);
    }
    unparkThread(threadObject);
    threads::preemptIfOutranked();
  }
}

// Declines where a switch might have to follow.
Handled tryUnpark(Ref /*unsafe*/, Ref threadObject) {
  const JavaThread* thread = threadObject ? javaThreadOf(threadObject) : nullptr;
  if (thread == nullptr || thread->priority > currentThread().priority ||
      lockPaths() == LockPaths::kObserved) {
    return Handled::kNo;
  }
  unparkThread(threadObject);
  return Handled::kYes;
}

NIB_NATIVES(threadNatives, "java/lang/Thread", intrinsic<currentThreadObject>("currentThread"),
            intrinsic<takeThreadId>("nextId"), intrinsic<takeThreadNumber>("nextNumber"),
            intrinsic<threadStatusOf>("detailedStatus"), native<bindToCurrentThread>("becomeCurrent"),
            native<startThread>("start0"), native<yieldThread>("yield"), native<sleepThread>("sleep", "(J)V"),
            native<holdsLock>("holdsLock"), native<setThreadPriority>("setPriority0"),
            native<requestInterrupt>("interrupt0"), native<makeRequest<suspendThread>>("suspend0"),
            native<makeRequest<resumeThread>>("resume0"), native<requestStop>("stop0"),
            native<stackTraceOfThread>("stackTrace0"), native<allThreadObjects>("getThreads"));
NIB_NATIVES(waitingNatives, "java/lang/Object", native<waitOnMonitor>("wait", "(J)V"),
            native<notifyWaiters<false>>("notify"), intrinsic<tryNotifyWaiters<false>>("notify"),
            native<notifyWaiters<true>>("notifyAll"), intrinsic<tryNotifyWaiters<true>>("notifyAll"));
NIB_NATIVES(parkingNatives, "jdk/internal/misc/Unsafe", native<park>("park"), native<unpark>("unpark"),
            intrinsic<tryUnpark>("unpark"));

// Shutdown hooks must run even if a thread of a higher priority never pauses.
NIB_NATIVES(beforeHaltNatives, "java/lang/Shutdown", native<threads::ignorePriorities>("beforeHalt"));

}  // namespace
}  // namespace nib
