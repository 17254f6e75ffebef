// The log of skipped enters; see ElisionLog.
#pragma once

#include <span>

#include "monitors/monitor.h"

namespace nib::monitors {

void resetElision(bool isEnabled);

std::span<Object> skippedEnters();

// Enters in the table all that the log holds, and empties it.
void takeSkippedLocks();

}  // namespace nib::monitors
