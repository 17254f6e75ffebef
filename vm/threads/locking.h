// The monitors of Java objects. No object here may be null.
#pragma once

#include "monitors/fast_paths.h"
#include "monitors/lock_word.h"
#include "vm/heap/handle.h"
#include "vm/support/result.h"

namespace nib {

inline monitors::LockWord& lockWordOf(Ref object) {
  return reinterpret_cast<monitors::LockWord&>(object.status());
}

// The inlined paths of each scheme. When one returns false, enterMonitor or exitMonitor does the job.
struct TableLocks {
  [[gnu::always_inline]] static bool tryEnter(Ref object) { return monitors::tryEnterTable(object.bits()); }
  [[gnu::always_inline]] static bool tryExit(Ref object) { return monitors::tryExitTable(object.bits()); }
};

struct ThinLocks {
  [[gnu::always_inline]] static bool tryEnter(Ref object) {
    monitors::LockWord& word = lockWordOf(object);
    return word.tryEnterThin(threads::currentId) || (word.isInTable() && TableLocks::tryEnter(object));
  }
  [[gnu::always_inline]] static bool tryExit(Ref object) {
    return lockWordOf(object).tryExitThin(threads::currentId) || TableLocks::tryExit(object);
  }
};

struct ElidedLocks {
  [[gnu::always_inline]] static bool tryEnter(Ref object) {
    return monitors::tryEnterElided(object.bits()) || TableLocks::tryEnter(object);
  }
  [[gnu::always_inline]] static bool tryExit(Ref object) {
    return monitors::tryExitElided(object.bits()) || TableLocks::tryExit(object);
  }
};

// Which inlined paths this run may use. kObserved is none: every operation is counted or is a switch point.
enum class LockPaths : uint8_t { kTable, kThin, kElided, kObserved };
LockPaths lockPaths();

struct Options;
void configureLocking(const Options& asked);

// Never fails, but may switch.
Status enterMonitor(Ref object);

// Throws IllegalMonitorStateException, and otherwise leaves a pending exception as it is. May switch, to a
// thread of a higher priority that wants the monitor.
Status exitMonitor(Ref object);

bool holdsMonitor(Ref object);

// Object.wait, with 0 for no timeout, and Object.notify and notifyAll.
Status waitOnMonitor(Ref object, int64_t milliseconds);
Status notifyMonitor(Ref object, bool all);

// Holds a monitor for a scope. The constructor may switch; the destructor only under a Chooser.
class Synchronized {
 public:
  explicit Synchronized(Ref object);
  ~Synchronized();
  Synchronized(const Synchronized&) = delete;
  Synchronized& operator=(const Synchronized&) = delete;

 private:
  Handle object_;
};

}  // namespace nib
