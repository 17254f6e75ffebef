// Who waits for whom.
#pragma once

#include <vector>

#include "vm/threads/java_thread.h"

namespace nib {

// The exit status for a concurrency failure that nib has found.
inline constexpr int kConcurrencyFailureStatus = 3;

struct AwaitedLock {
  Ref object;                   // a monitor, or the blocker of a park; null if there is neither
  JavaThread* owner = nullptr;  // of the monitor, or of a blocker that is an AbstractOwnableSynchronizer
  bool isMonitor = false;
};

// What a thread is trying to enter, is waiting on or is parked for.
AwaitedLock awaitedLockOf(const JavaThread& thread);

// The same, but for a thread that awaits a Condition, the lock that it must take again.
AwaitedLock neededLockOf(const JavaThread& thread);

// Whether a timer or I/O may wake a blocked thread to do the program's work.
bool mayRunAgain(const JavaThread& thread);

// Each thread waits for a lock that the next one holds, and the last for one of the first.
using DeadlockCycle = std::vector<JavaThread*>;

// As ThreadMXBean has it: a park counts even if it has a timeout.
std::vector<DeadlockCycle> findDeadlocks(bool monitorsOnly);

// To be called by a thread that is about to block with no timeout. Prints the cycle that this closes, if any.
void reportNewDeadlock();

// To be called when no thread is ready. Ends the process if there is a cycle and nothing can ever run again.
void exitIfDeadlocked();

}  // namespace nib
