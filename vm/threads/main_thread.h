// What the boot sequence needs from the threads.
#pragma once

#include <cstdint>

#include "vm/heap/ref.h"
#include "vm/support/result.h"

namespace nib {

// Sets up the scheduler and the monitors from options(), and runs `body`, which does not return, as the first
// JavaThread.
[[noreturn]] void runMainThread(void (*body)());

// At a cold boot: makes the groups "system" and "main", and the current thread's java.lang.Thread. It is
// System.initPhase1 that adds the thread to its group.
Status createMainThreadObject();

// With a start-up image: makes the main thread's saved java.lang.Thread the current one, and installs again
// the signal handlers that the library had asked for.
void restoreMainThread(Ref threadObject);

// Gives a started java.lang.Thread its context and makes it ready. It neither allocates in the heap nor
// switches. False if there is no room for another thread.
bool launchThread(Ref threadObject);

// Hands the pending exception, if any, to the uncaught-exception handler; ends the main thread; and waits for
// the other threads that are not daemons. Afterwards Java can still be called.
void finishMainThread();

// The clocks that Java sees, in nanoseconds.
int64_t monotonicNanoseconds();
int64_t wallClockNanoseconds();

}  // namespace nib
