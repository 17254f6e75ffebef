#include "vm/threads/locking.h"

#include "monitors/monitor.h"
#include "threads/hooks.h"
#include "vm/interpreter/mode.h"
#include "vm/launcher/options.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/identity_hash.h"
#include "vm/threads/blocking.h"
#include "vm/threads/deadlocks.h"
#include "vm/threads/synchronization.h"

namespace nib {
namespace {

constinit LockPaths chosenPaths = LockPaths::kTable;
constinit bool switchesBeforeLock = false;

// Part of the image, so that objects hashed after start-up do not repeat the hashes of those in it.
NIB_IMAGE_STATE threads::Random hashGenerator{0};

void beforeBlockingOnMonitor() {
  ++currentThread().blockedCount;
  reportNewDeadlock();
}

Thrown raiseNotOwner() { return raise(errors::kIllegalMonitorState, "current thread is not owner"); }

// A thread that was suspended while it waited for a monitor gives back its `entries` until it is resumed.
[[gnu::noinline]] void stayOutWhileSuspended(const Handle& object, uint32_t entries) {
  while (currentThread().isSuspendRequested) {
    for (uint32_t entry = 0; entry < entries; ++entry) {
      monitors::exit(object->bits(), lockWordOf(object));
    }
    currentThread().monitorAfterSuspension = &object;
    obeySuspension();
    currentThread().monitorAfterSuspension = nullptr;
    for (uint32_t entry = 0; entry < entries; ++entry) {
      monitors::enter(object->bits(), lockWordOf(object));
    }
  }
}

void enterNow(const Handle& object) {
  monitors::enter(object->bits(), lockWordOf(object));
  if (currentThread().isSuspendRequested) [[unlikely]] {
    stayOutWhileSuspended(object, 1);
  }
}

void enterAfterSwitch(const Handle& object) {
  if (switchesBeforeLock && threads::chooser == nullptr) {
    threads::offerSwitch();
  }
  if (synchronizationListener == nullptr) {
    enterNow(object);
    return;
  }
  synchronizationListener->entering(object);
  enterNow(object);
  synchronizationListener->entered(object);
}

void enterUnconditionally(Ref object) {
  if (switchesBeforeLock || synchronizationListener != nullptr) [[unlikely]] {
    enterAfterSwitch(object);
  } else {
    enterNow(object);
  }
}

}  // namespace

void configureLocking(const Options& asked) {
  static_assert(static_cast<int>(Options::Monitors::kElide) == static_cast<int>(monitors::Scheme::kElide) &&
                static_cast<int>(Options::Monitors::kElide) == static_cast<int>(LockPaths::kElided));
  monitors::configure({.scheme = static_cast<monitors::Scheme>(asked.monitors),
                       .tableBits = static_cast<uint32_t>(asked.monitorTableBits.value_or(0)),
                       .inheritsPriority = asked.inversion == Options::Inversion::kInherit,
                       .beforeBlocking = beforeBlockingOnMonitor});
  switchesBeforeLock = asked.yieldBeforeLock;
  const bool isExplored = asked.seed || asked.explore || !asked.replay.empty() || asked.races;
  chosenPaths = switchesBeforeLock || asked.wantsReports() || isExplored
                    ? LockPaths::kObserved
                    : static_cast<LockPaths>(asked.monitors);
  InterpreterMode mode = interpreterMode();
  mode.locking = chosenPaths;
  setInterpreterMode(mode);
}

LockPaths lockPaths() { return chosenPaths; }

[[gnu::flatten]] Status enterMonitor(Ref object) {
  enterUnconditionally(object);
  return {};
}

Status exitMonitor(Ref object) {
  if (!monitors::exit(object.bits(), lockWordOf(object))) {
    return raiseNotOwner();
  }
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->exited(object);
  }
  threads::preemptIfOutranked();
  return {};
}

bool holdsMonitor(Ref object) {
  return monitors::depthOf(currentThread(), object.bits(), lockWordOf(object)) != 0;
}

Status waitOnMonitor(Ref object, int64_t milliseconds) {
  if (milliseconds < 0) {
    return raise(errors::kIllegalArgument, "timeout value is negative");
  }
  if (!holdsMonitor(object)) {
    return raiseNotOwner();
  }
  const Handle monitor = object;
  const bool isSpurious = synchronizationListener != nullptr && synchronizationListener->waiting(monitor);
  TRY(checkInterrupts(nullptr));
  ++currentThread().waitedCount;
  const int64_t deadline =
      milliseconds == 0 ? threads::kNever : threads::deadlineAfter(milliseconds, threads::kMillisecond);
  bool wasNotified = false;
  {
    const ScopedActivity waiting(JavaThread::Activity::kWaiting, milliseconds != 0);
    wasNotified = monitors::wait(monitor->bits(), lockWordOf(monitor), isSpurious ? 0 : deadline);
  }
  if (currentThread().isSuspendRequested) [[unlikely]] {
    stayOutWhileSuspended(monitor, monitors::depthOf(currentThread(), monitor->bits(), lockWordOf(monitor)));
  }
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->waited(monitor);
  }
  // JLS 17.2.4: a notification must not be lost to an interrupt, which therefore stays pending.
  return wasNotified ? obeyRequests() : checkInterrupts(nullptr);
}

Status notifyMonitor(Ref object, bool all) {
  if (!monitors::notify(object.bits(), lockWordOf(object), all)) {
    return raiseNotOwner();
  }
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->notified(object);
  }
  return {};
}

Synchronized::Synchronized(Ref object) : object_(object) { enterUnconditionally(object); }

Synchronized::~Synchronized() {
  monitors::exit(object_->bits(), lockWordOf(object_));
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->exited(object_);
  }
}

int32_t identityHash(Ref object) {
  if (!object) {
    return 0;
  }
  monitors::LockWord& word = lockWordOf(object);
  while (word.hash() == 0) {
    monitors::inflate(object.bits(), word);
    word.setInTable(hashGenerator.next() >> (64 - monitors::LockWord::kHashBits));
  }
  return static_cast<int32_t>(word.hash());
}

threads::Random& identityHashGenerator() { return hashGenerator; }

}  // namespace nib
