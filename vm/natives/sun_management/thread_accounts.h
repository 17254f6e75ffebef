// What each thread has used and how long it has waited. Keeping count costs system calls at every switch, so
// it begins when a program first asks; all that was used until then is put down to the thread that asks.
#pragma once

#include "vm/threads/java_thread.h"

namespace nib {

struct ThreadAccount {
  int64_t cpuTime = 0;  // in nanoseconds, as are the other times
  int64_t userTime = 0;
  int64_t allocatedBytes = 0;
  int64_t blockedTime = 0;
  int64_t waitedTime = 0;
};

ThreadAccount accountOf(const JavaThread& thread);

// Starts all threads' blocked and waited times again from zero.
void resetWaitingTimes();

}  // namespace nib
