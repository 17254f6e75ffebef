// Starts the class library again from a saved heap.
//
// The module system is kept. System.initPhase1 and initPhase3 run a second time, as do the initializers of
// the classes that remember something about the process, so those values come from the library's own code.
#pragma once

#include <string_view>

#include "vm/heap/ref.h"
#include "vm/launcher/options.h"
#include "vm/support/result.h"

namespace nib {

// False if the options change the module graph, or the way in which saved classes were loaded or initialized.
bool canResumeWith(const Options& asked);

// Whether resuming brings up to date all that the saved heap has derived from a system property.
bool isRenewedProperty(std::string_view name);

// Takes a running library back to where resumeClassLibrary starts. No other Java code can run in between.
Status suspendClassLibrary();
Status resumeClassLibrary();

// The java.lang.Thread that suspended the library, and in which it must resume.
Ref suspendedMainThread();

// Draws the iteration order of Set.of and Map.of from System.nanoTime again.
Status resaltCollections();

}  // namespace nib
