// The only ways in which I/O waits. Each parks the calling thread alone, so the collector may run meanwhile.
#pragma once

#include <cstdint>

namespace nib::io {

inline constexpr int64_t kForever = -1;

enum class Wake : uint8_t {
  kReady,  // probably: the caller tries its system call again
  kTimedOut,
  kCancelled,  // by cancelWait, or because the descriptor was closed
};

// `events` is POLLIN, POLLOUT or both. With a descriptor of -1 this is a pause that can be cancelled.
Wake awaitDescriptor(int fd, int events, int64_t milliseconds = kForever);

// Names the calling thread for cancelWait. Never 0 or -1.
int64_t currentWaiter();

// Does what a signal does to a system call: nothing, unless the thread is in awaitDescriptor.
void cancelWait(int64_t waiter);

// Cancels every wait on a descriptor that is about to be closed or replaced.
void cancelWaitsOn(int fd);

// Runs a call that has no non-blocking form on an OS thread made for it. The call must not touch the VM.
void runAside(void (*call)(void*), void* argument);

template <class Call>
void runAside(Call call) {
  runAside([](void* argument) { (*static_cast<Call*>(argument))(); }, &call);
}

// Whether the timing of something outside the VM has had a say in which thread runs: a wait, or input from
// anything but a file. A seeded run that did this may not repeat.
bool mayHaveAffectedSchedule();
void noteOutsideTiming();

}  // namespace nib::io
