// How threads begin and end.
#pragma once

#include "vm/threads/java_thread.h"

namespace nib {

// Thread.start. Throws OutOfMemoryError if there is no room for another thread.
Status startThread(Ref threadObject);

// A daemon that runs C++, and makes its own Thread object. Null if there is no room. It does not switch.
JavaThread* launchVmThread(void (*body)(), uint8_t priority);

// Makes the object stand for the current thread.
void bindToCurrentThread(Ref threadObject);

// Called in a thread whose run() or main() is over, while it still has its Thread object. It must not switch.
inline void (*onThreadEnding)() = nullptr;

// For ThreadMXBean. They count the threads that have been given a context.
struct ThreadCounts {
  int64_t started;
  int32_t live;
  int32_t daemons;
  int32_t peak;
};
ThreadCounts& threadCounts();

// For Thread.getId, and for the names "Thread-0", "Thread-1" and so on.
struct ThreadNumbering {
  int64_t lastId;
  uint32_t nextNumber;
};
ThreadNumbering& threadNumbering();

}  // namespace nib
