// What the tracker knows of each thread. It follows the scheduler's switches.
#pragma once

#include "threads/context.h"
#include "vm/races/held_locks.h"

namespace nib::races {

struct TrackedThread {
  uint32_t number = 0;
  HeldLocks locks;
  uint32_t housekeepingDepth = 0;
  int32_t pollsBeforeHousekeeping = 0;
  uint32_t roundsToSitOut = 0;
  bool hasUsedFence = false;  // after one, its opaque writes may publish
  bool isService = false;

  // Its part of Places, while it is not running.
  HolderId holder = 0;
  bool isNewLibraryCall = false;
};

inline constinit TrackedThread* runningThread = nullptr;

// The current thread becomes number 0.
void trackThreads();

uint32_t numberOfThread(const threads::Context& thread);
std::string nameOfThread(uint32_t number);

// For reports after the running thread has ended.
void rememberThreadName();

// Housekeeping is the loading of a class, or the like.
void enterHousekeeping();
void leaveHousekeeping();
inline bool isInHousekeeping() { return runningThread->housekeepingDepth > 0; }

}  // namespace nib::races
