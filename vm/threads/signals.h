// Signals for Java: jdk.internal.misc.Signal, and the thread dump on SIGQUIT.
#pragma once

#include <cstdint>

namespace nib {

// The values are those of Signal.handle0.
enum class SignalAction : int8_t { kRefused = -1, kDefault, kIgnore, kDispatch };

// Returns the earlier action, or kRefused for a signal that the VM needs or that cannot be caught.
SignalAction setSignalAction(int number, SignalAction action);

// In a process that starts from the image: catches the signals that were dispatched when it was made.
void restoreSignalHandlers();

void catchQuitSignal();

// For the scheduler. It does not switch.
void receiveSignal(int number);

}  // namespace nib
