// Makes a failing schedule simpler, for as long as it fails in the same way.
#pragma once

#include <optional>

#include "vm/exploration/sandbox.h"

namespace nib::exploration {

// `plan` is that of the failed run. The work is bounded by a count of runs and of steps. Like Sandbox::enter,
// this also returns in each fork, and there gives nothing.
std::optional<Schedule> shrink(const Outcome& failed, const Plan& plan, const Sandbox& sandbox);

}  // namespace nib::exploration
