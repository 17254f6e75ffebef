// Where --seed, --explore, --replay and --races join the launcher.
#pragma once

#include "vm/classes/class.h"
#include "vm/launcher/options.h"
#include "vm/launcher/problem.h"

namespace nib::exploration {

// Before the boot. Checks the options, and may add to them what a recording says.
Problem configure(Options& asked);

// When the main class has been loaded and not yet initialized. Under --explore it returns once in each fork.
void beginProgram(const Class& mainClass);

}  // namespace nib::exploration
