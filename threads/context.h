// The context array: one slot for each thread, reused after it dies.
#pragma once

#include <cstdint>

#include "threads/list.h"
#include "threads/stack.h"

namespace nib::threads {

inline constexpr uint32_t kIndexBits = 18;
inline constexpr uint32_t kMostThreads = (1U << kIndexBits) - 1;  // slot 0 stands for no thread
inline constexpr uint32_t kIdBits = 31;

inline constexpr uint8_t kNormalPriority = 5;
inline constexpr uint8_t kHighestPriority = 11;

enum class State : uint8_t { kDead, kReady, kRunning, kBlocked };

// The layers above derive from this, and tell configureContexts() the size of the result.
struct Context {
  void* registers = nullptr;  // saved by the last switch
  Links<Context> queueLinks;  // in a ready queue
  uint32_t index = 0;
  uint32_t id = 0;             // see currentId
  int32_t turnLeft = 0;        // of its quantum
  uint32_t timerPosition = 0;  // in the timer heap, or 0
  int savedErrno = 0;
  State state = State::kDead;
  uint8_t priority = kNormalPriority;  // with all that it has inherited
  bool timedOut = false;
  bool mustPoll = false;  // resume with no budget, so as to reach a safe point at once
  bool isRecent = false;  // listed in recentContexts()
  Stack stack;
};

// The running thread.
extern constinit Context* current;

// Its id: the index, and above it a count of the slot's uses that wraps at kIdBits.
extern constinit uint32_t currentId;

}  // namespace nib::threads
