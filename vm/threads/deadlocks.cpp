#include "vm/threads/deadlocks.h"

#include <algorithm>
#include <cstdio>

#include "monitors/monitor.h"
#include "threads/context_array.h"
#include "threads/poller.h"
#include "vm/classes/class.h"
#include "vm/jdk/exit.h"
#include "vm/jdk/service_threads.h"
#include "vm/threads/locking.h"
#include "vm/threads/thread_dump.h"
#include "vm/threads/thread_object.h"

namespace nib {
namespace {

constexpr const char* kOwnableName = "java/util/concurrent/locks/AbstractOwnableSynchronizer";
constexpr const char* kConditionName =
    "java/util/concurrent/locks/AbstractQueuedSynchronizer$ConditionObject";

NIB_IMAGE_STATE KnownClass ownableSynchronizerClass{kOwnableName};
NIB_IMAGE_STATE InstanceField<Ref> ownerOfSynchronizer{kOwnableName, "exclusiveOwnerThread"};
NIB_IMAGE_STATE InstanceField<Ref> lockOfCondition{kConditionName, "this$0"};

constinit bool hasReportedDeadlock = false;

// Other synchronizers may name an owner and yet be released by any thread.
bool isReleasedOnlyByOwner(Ref synchronizer) {
  const Symbol base = synchronizer.klass()->super->name;
  return base == "java/util/concurrent/locks/ReentrantLock$Sync" ||
         base == "java/util/concurrent/locks/ReentrantReadWriteLock$Sync";
}

AwaitedLock lockOfBlocker(Ref blocker) {
  const bool isOwnable = blocker && blocker.klass()->isSubtypeOf(ownableSynchronizerClass);
  const Ref owner = isOwnable ? ownerOfSynchronizer.get(blocker) : Ref();
  return {.object = blocker, .owner = owner ? javaThreadOf(owner) : nullptr};
}

bool isStopped(const JavaThread& thread) {
  return thread.state == threads::State::kBlocked || &thread == threads::current;
}

// The thread without which this one cannot go on, or null.
JavaThread* obstacleOf(const JavaThread& thread) {
  const bool isWaiting =
      thread.activity == JavaThread::Activity::kParked || thread.activity == JavaThread::Activity::kWaiting;
  if (!isStopped(thread) || !(thread.isEntering || (isWaiting && !thread.hasDeadline))) {
    return nullptr;
  }
  const AwaitedLock lock = neededLockOf(thread);
  return lock.owner != nullptr && (lock.isMonitor || isReleasedOnlyByOwner(lock.object)) ? lock.owner
                                                                                         : nullptr;
}

// The cycle through this thread; empty if there is none. The chain may also run into a cycle of others.
DeadlockCycle cycleThrough(JavaThread& start) {
  const JavaThread* link = obstacleOf(start);
  for (uint32_t steps = 0; link != nullptr && link != &start && steps < threads::contextCount(); ++steps) {
    link = obstacleOf(*link);
  }
  DeadlockCycle cycle;
  for (JavaThread* member = &start; link == &start && (cycle.empty() || member != &start);
       member = obstacleOf(*member)) {
    cycle.push_back(member);
  }
  return cycle;
}

}  // namespace

// The library's service threads wake now and then, but only to find that they have nothing to do.
bool mayRunAgain(const JavaThread& thread) {
  const bool hasTimer =
      thread.timerPosition != 0 && !thread.isEntering && !(thread.object && isServiceThread(thread.object));
  return hasTimer || thread.activity == JavaThread::Activity::kInIo;
}

AwaitedLock awaitedLockOf(const JavaThread& thread) {
  const Handle* deferred = thread.monitorAfterSuspension;
  if (const Ref monitor = deferred != nullptr ? **deferred : Ref::fromBits(monitors::awaitedObject(thread))) {
    auto* owner = static_cast<JavaThread*>(monitors::holderOf(monitor.bits(), lockWordOf(monitor)));
    return {.object = monitor, .owner = owner != &thread ? owner : nullptr, .isMonitor = true};
  }
  if (thread.activity != JavaThread::Activity::kParked) {
    return {};
  }
  return lockOfBlocker(thread_fields::parkBlocker.get(thread.object));
}

AwaitedLock neededLockOf(const JavaThread& thread) {
  const AwaitedLock awaited = awaitedLockOf(thread);
  const bool isCondition =
      !awaited.isMonitor && awaited.object && awaited.object.klass()->name == kConditionName;
  return isCondition ? lockOfBlocker(lockOfCondition.get(awaited.object)) : awaited;
}

std::vector<DeadlockCycle> findDeadlocks(bool monitorsOnly) {
  std::vector<DeadlockCycle> cycles;
  std::vector<bool> isSeen(threads::contextCount() + 1);
  for (JavaThread* link : liveThreads()) {
    DeadlockCycle path;
    while (link != nullptr && !isSeen[link->index]) {
      isSeen[link->index] = true;
      path.push_back(link);
      const AwaitedLock lock = awaitedLockOf(*link);
      const bool counts = lock.isMonitor ? link->isEntering : !monitorsOnly && lock.owner != link;
      link = counts ? lock.owner : nullptr;
    }
    if (const auto first = std::ranges::find(path, link); first != path.end()) {
      cycles.emplace_back(first, path.end());
    }
  }
  return cycles;
}

void reportNewDeadlock() {
  DeadlockCycle cycle = cycleThrough(currentThread());
  if (cycle.empty()) [[likely]] {
    return;
  }
  hasReportedDeadlock = true;
  // A thread in lock() that is interrupted parks again, in the same cycle.
  if (!std::ranges::all_of(cycle, &JavaThread::isDeadlocked)) {
    for (JavaThread* member : cycle) {
      member->isDeadlocked = true;
    }
    const auto idOf = [](const JavaThread* member) { return thread_fields::id.get(member->object); };
    std::rotate(cycle.begin(), std::ranges::min_element(cycle, {}, idOf), cycle.end());
    std::fputs(describeDeadlocks({&cycle, 1}).c_str(), stderr);
  }
}

void exitIfDeadlocked() {
  if (!hasReportedDeadlock || threads::hasDescriptorWaiters()) [[likely]] {
    return;
  }
  for (uint32_t index = 1; index <= threads::contextCount(); ++index) {
    if (mayRunAgain(static_cast<JavaThread&>(threads::contextAt(index)))) {
      return;
    }
  }
  bool hasCycle = false;
  for (JavaThread* thread : liveThreads()) {
    if (thread->isDeadlocked) {
      thread->isDeadlocked = !cycleThrough(*thread).empty();
      hasCycle = hasCycle || thread->isDeadlocked;
    }
  }
  hasReportedDeadlock = false;
  if (hasCycle) {
    std::fputs("nib: deadlock: no thread can run again\n", stderr);
    exitVm(kConcurrencyFailureStatus);
  }
}

}  // namespace nib
