// Waiting for descriptors, through select.
#pragma once

#include "threads/clock.h"

namespace nib::threads {

enum class Readiness : uint8_t { kReady, kTimedOut, kCancelled };

// May switch. `events` is POLLIN, POLLOUT or both. The wait is cancelled by wake() and by cancelWaitsOn().
Readiness awaitDescriptor(int fd, int events, int64_t deadline = kNever);

// To be called before a descriptor is closed or replaced.
void cancelWaitsOn(int fd);

bool hasDescriptorWaiters();

// For the scheduler. Both wake the threads whose descriptors are ready. The first sleeps until then, until a
// signal arrives or for the duration, which may be kNever. The second does not sleep, and runs seldom enough
// to cost a busy process little.
void pollDescriptors(int64_t nanoseconds);
void pollDescriptorsIfDue();

}  // namespace nib::threads
