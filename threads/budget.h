// The count that drives preemption.
#pragma once

#include <cstdint>

namespace nib::threads {

// Running code subtracts one at each call and backward branch. When that makes it negative, the code must
// come to a safe point and call renewBudget() (scheduler.h).
extern constinit int32_t budget;

}  // namespace nib::threads
