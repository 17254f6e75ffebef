// The ways in which a thread pauses, and in which another makes it go on or stop.
#pragma once

#include "threads/scheduler.h"
#include "vm/threads/java_thread.h"

namespace nib {

// Records, for a scope, why the current thread is not running.
class ScopedActivity {
 public:
  explicit ScopedActivity(JavaThread::Activity activity, bool hasTimeout = false) {
    currentThread().activity = activity;
    currentThread().hasDeadline = hasTimeout;
  }
  ~ScopedActivity() {
    currentThread().activity = JavaThread::Activity::kRunning;
    currentThread().hasDeadline = false;
  }
  ScopedActivity(const ScopedActivity&) = delete;
  ScopedActivity& operator=(const ScopedActivity&) = delete;
};

// Carries out a Thread.suspend or Thread.stop that is meant for the current thread.
Status obeyRequests();
void obeySuspension();

// Acts on a request of nib.Cancellation, if one is pending and enabled.
Status testCancellation();

// Both of those, and then InterruptedException if the thread has been interrupted. `message` may be null.
Status checkInterrupts(const char* message);

Status yieldThread();
Status sleepThread(int64_t milliseconds);
Status parkThread(bool hasTimeout, int64_t deadline);

// None of these switches. Each takes a java.lang.Thread.
void unparkThread(Ref threadObject);
void interruptThread(Ref threadObject);
void cancelThread(Ref threadObject);
void stopThread(Ref threadObject, Ref exception);
void suspendThread(Ref threadObject);
void resumeThread(Ref threadObject);

}  // namespace nib
