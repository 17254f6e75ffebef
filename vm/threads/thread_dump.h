// Threads as text, in the format of jstack. Nothing here allocates in the heap, runs Java or switches.
#pragma once

#include <span>
#include <string>

#include "vm/threads/deadlocks.h"

namespace nib {

// A line for each frame, with the locks that it holds and wants.
std::string describeStack(const JavaThread& thread);

std::string describeDeadlocks(std::span<const DeadlockCycle> cycles);

// All threads and then all deadlocks, on standard error.
void printThreadDump();

}  // namespace nib
