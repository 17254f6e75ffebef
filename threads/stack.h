// A thread's two stacks. They grow apart from a point inside one page, which is all that a new thread
// touches.
//
//   | guard | C++ frames <-- | --> Java frames | yellow guard | reserve | red guard |
//           ^ nativeLimit    ^ base            ^ limit
//
// A write to the yellow guard lifts it, marks the stack and exhausts the budget. The thread goes on into the
// reserve until its next poll, where it can throw. The other two guards end the process.
#pragma once

#include <cstddef>

namespace nib::threads {

struct Stack {
  std::byte* nativeLimit = nullptr;
  std::byte* base = nullptr;
  std::byte* limit = nullptr;
  volatile bool isGuardLifted = false;
};

// Sets the usual size of the Java part, and installs the handler for faults.
void configureStacks(size_t size, size_t guardPages);

// A stack with room for `size` bytes of Java frames, and no less than the usual. Its base is null if the
// kernel refuses.
Stack acquireStack(size_t size);
void releaseStack(Stack& stack);

// Gives the pages of one surplus free stack back to the kernel, if there is one. That costs as much as the
// rest of a thread's life, so the scheduler spreads it out.
bool trimFreeStacks();

// Discards whatever lies in the yellow guard.
void rearmGuard(Stack& stack);

}  // namespace nib::threads
