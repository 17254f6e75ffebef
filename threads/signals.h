// Signals. A handler only notes the arrival; the scheduler passes it on between two threads' steps.
#pragma once

#include <ctime>

namespace nib::threads {

// Sends the signal to Settings::onSignal from now on. False if it cannot be caught.
bool catchSignal(int number);

// For the scheduler: calls `receiver`, which may be null, for each signal that has arrived.
void deliverSignals(void (*receiver)(int number));

// For the poller: a timeout to hand straight to the kernel. A signal that has arrived, or arrives before the
// kernel reads it, makes it zero.
timespec* timeoutUnlessSignalled(timespec timeout);

}  // namespace nib::threads
