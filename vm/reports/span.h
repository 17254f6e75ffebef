// A stretch of time that a thread spent in one state. A thread's spans cover its life, end to end.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "vm/reports/labels.h"

namespace nib::reports {

// Threads are numbered from 1 in the order of their start, and a number is never reused.
using ThreadNumber = uint64_t;
inline constexpr ThreadNumber kNoThread = 0;

// A thread is blocked from finding a monitor held until it is woken, and ready from then until it runs.
enum class Phase : uint8_t { kRunning, kReady, kBlocked, kWaiting, kParked, kSleeping, kInIo };
inline constexpr std::array<std::string_view, 7> kPhaseNames{"running", "ready",    "blocked", "waiting",
                                                             "parked",  "sleeping", "I/O"};

// Why a thread was not running, as far as is known.
struct Cause {
  ThreadNumber other = kNoThread;  // the holder of the lock, or else the thread that ended the wait
  Label lock = kNoLabel;
  Label line = kNoLabel;
  Label holderLine = kNoLabel;  // where the holder entered the monitor
  bool isHeld = false;          // `other` is the holder
  bool isAfterWait = false;     // it is taking the monitor back at the end of Object.wait
};

// Times are in nanoseconds since the program began.
struct Span {
  int64_t start = 0;
  int64_t end = 0;
  Phase phase = Phase::kReady;
  Cause cause;

  int64_t duration() const { return end - start; }
};

}  // namespace nib::reports
