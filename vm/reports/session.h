// Where --stats, --stats-json, --stats-html and --trace join the launcher.
//
//   the lock paths --> LockWatcher --+
//                                    +--> Statistics --> text, JSON, HTML
//   the scheduler --> ThreadWatcher -+
//                                    +--> spans -------> Trace
//
// Watching runs no Java, allocates nothing in the heap and takes no virtual time, so a seeded run keeps its
// schedule.
#pragma once

#include "vm/launcher/options.h"
#include "vm/launcher/problem.h"

namespace nib::reports {

// Before the boot. Checks that the files can be written, and leaves them as they are.
Problem configure(const Options& asked);

// When the main class has been loaded and not yet initialized. The reports are written when the VM exits.
void beginProgram();

}  // namespace nib::reports
