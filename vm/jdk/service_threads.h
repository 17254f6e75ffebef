// The library's Reference Handler, Finalizer and Common-Cleaner threads have nothing to do until a collection
// clears a reference. Until then they are java.lang.Thread objects only, with no stack, so they cost a short
// run nothing and can be saved in the start-up image.
#pragma once

#include <span>

#include "vm/heap/handle.h"

namespace nib {

// For Thread.start: true if this is such a thread, which will be launched when it is needed.
bool deferServiceThread(Ref thread);

// Whether the java.lang.Thread is one of the three.
bool isServiceThread(Ref thread);

// Launches the threads that were deferred, and defers no more. It neither allocates in the heap nor switches.
void wakeServiceThreads();

// Those that are still deferred; the other roots are null.
std::span<const Root> deferredServiceThreads();

}  // namespace nib
