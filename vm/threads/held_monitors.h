// Which frame holds which monitor. Locking records nothing of the kind, so it is read off the frames.
#pragma once

#include <vector>

#include "vm/runtime/stack_walker.h"

namespace nib {

// The monitors that the walker's present frame has entered, newest first. One that the thread has given up in
// Object.wait is included; one that it is still trying to enter is not.
std::vector<Ref> monitorsEnteredBy(const StackWalker& frame, const JavaThread& thread);

}  // namespace nib
