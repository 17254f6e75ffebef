// When this run began, on the monotonic clock.
#pragma once

#include "threads/clock.h"

namespace nib {

inline constinit int64_t runStartTime = 0;

inline int64_t millisecondsIntoRun(int64_t time = threads::monotonicTime()) {
  return (time - runStartTime) / threads::kMillisecond;
}

}  // namespace nib
