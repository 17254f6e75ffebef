// What the VM keeps for each Java thread. It lives in the context array, at the index that
// Thread.PrivateInfo holds.
#pragma once

#include "monitors/locker.h"
#include "vm/interpreter/frame.h"
#include "vm/support/result.h"

namespace nib {

class Handle;

struct JavaThread : monitors::Locker {
  // Why it has stopped running, apart from entering a monitor (Locker::isEntering).
  enum class Activity : uint8_t { kRunning, kSleeping, kWaiting, kParked, kInIo, kInVm, kSuspended };

  // The newest frame, whenever the thread is in C++ code that can collect, switch or walk the stack.
  Frame top{};

  // Roots, which visitThreadRoots must visit along with the frames.
  Ref object;  // the java.lang.Thread
  Ref pendingException;
  Ref stopRequest;  // what Thread.stop wants thrown at the next safe point

  // How deeply C++ is nested in building exceptions, and whether one of them is an OutOfMemoryError.
  uint8_t raiseDepth = 0;
  bool isRaisingOutOfMemory = false;
  bool isRaisingStackOverflow = false;

  Activity activity = Activity::kRunning;
  bool hasDeadline = false;
  bool hasPermit = false;  // LockSupport's
  bool isDaemon = false;
  bool isSuspendRequested = false;
  bool isDeadlocked = false;  // it has been reported as part of a cycle
  bool isEnding = false;      // it is past run(), and Thread.stop no longer applies

  const Handle* monitorAfterSuspension = nullptr;  // what it will enter when it is resumed

  // For ThreadInfo.
  uint32_t blockedCount = 0;
  uint32_t waitedCount = 0;

  void (*body)() = nullptr;
};

inline JavaThread& currentThread() { return static_cast<JavaThread&>(*threads::current); }

// Never 0. It is reused after the thread has died.
inline uint32_t currentThreadIndex() { return threads::current->index; }

void visitThreadRoots(heap::RootVisitor& visit, bool youngOnly);

// The simulated cache of mutexes, which keeps nothing alive through a full collection.
void visitWeakThreadRoots(heap::RootVisitor& visit);

// The current thread's Java frames lie between these two; see threads/stack.h.
inline Slot* javaStackBase() { return reinterpret_cast<Slot*>(threads::current->stack.base); }
inline Slot* javaStackLimit() { return reinterpret_cast<Slot*>(threads::current->stack.limit); }

// Whether a frame has gone past the limit. Some 64 KiB more can be used until the guard is armed again, which
// discards all that lies beyond the limit.
inline bool isStackGuardLifted() { return threads::current->stack.isGuardLifted; }
inline void rearmStackGuard() { threads::rearmGuard(threads::current->stack); }

// Whether the C++ stack has room for another call into Java, and for the natives that it may reach.
inline bool hasNativeStackRoom() {
#ifdef NIB_SANITIZE
  constexpr ptrdiff_t kMargin = 256 * 1024;
#else
  constexpr ptrdiff_t kMargin = 64 * 1024;
#endif
  return static_cast<std::byte*>(__builtin_frame_address(0)) - threads::current->stack.nativeLimit > kMargin;
}

// To be called when the budget has run out. Renews it, lets other threads run if it is their turn, and
// carries out Thread.suspend and Thread.stop.
Status reachSafePoint();

}  // namespace nib
