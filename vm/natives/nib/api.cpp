// The natives of the nib package.
#include "monitors/monitor.h"
#include "vm/natives/native.h"
#include "vm/runtime/exceptions.h"
#include "vm/threads/blocking.h"
#include "vm/threads/locking.h"
#include "vm/threads/synchronization.h"
#include "vm/threads/thread_object.h"

namespace nib {
namespace {

Status requireObject(Ref object) { return object ? Status() : raise(errors::kNullPointer); }

Status changeCeiling(Ref monitor, int32_t ceiling) {
  TRY(requireObject(monitor));
  monitors::setCeiling(monitor.bits(), lockWordOf(monitor), ceiling);
  threads::preemptIfOutranked();
  return {};
}

Result<int32_t> getCeiling(Ref monitor) {
  TRY(requireObject(monitor));
  return monitors::ceilingOf(monitor.bits());
}

Result<int32_t> effectivePriority(Ref threadObject) {
  TRY(requireObject(threadObject));
  const JavaThread* thread = javaThreadOf(threadObject);
  return thread != nullptr ? thread->priority : thread_fields::priority.get(threadObject);
}

// For the race detector and the search, a request orders threads as an interrupt does.
void requestCancellation(const Handle& threadObject) {
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->interrupting(threadObject);
  }
  cancelThread(threadObject);
  threads::preemptIfOutranked();
}

Result<bool> isCancellationPending(Ref threadObject) {
  TRY(requireObject(threadObject));
  return thread_fields::cancelRequested.get(threadObject);
}

bool enableCancellation(bool enabled) {
  const Ref self = currentThread().object;
  const bool wasEnabled = !thread_fields::cancelDisabled.get(self);
  thread_fields::cancelDisabled.set(self, !enabled);
  return wasEnabled;
}

void runAtThreadExit(Ref action) { thread_fields::exitAction.set(currentThread().object, action); }

NIB_NATIVES(ceilingNatives, "nib/PriorityCeiling", native<changeCeiling>("change"), native<getCeiling>("get"),
            native<effectivePriority>("effectivePriority"));
NIB_NATIVES(cancellationNatives, "nib/Cancellation", native<requestCancellation>("request0"),
            native<isCancellationPending>("isPending"), native<testCancellation>("test"),
            native<enableCancellation>("setEnabled"));
NIB_NATIVES(threadKeyNatives, "nib/ThreadKey", native<runAtThreadExit>("runAtExit"));

}  // namespace
}  // namespace nib
