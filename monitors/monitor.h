// Monitors (JLS 17.1, 17.2), complete and under every scheme. All act for the current thread.
//
// A function that may switch does not touch its LockWord afterwards, since the object may have moved.
#pragma once

#include "monitors/lock_word.h"
#include "monitors/locker.h"
#include "threads/clock.h"

namespace nib::monitors {

enum class Scheme : uint8_t { kTable, kThin, kElide };

struct Settings {
  Scheme scheme = Scheme::kTable;
  uint32_t tableBits = 0;  // 0 for a table that grows with the number of busy monitors
  bool inheritsPriority = true;

  // Called in a thread that is about to block on entering. It must not switch.
  void (*beforeBlocking)() = nullptr;
};

// Starts with an empty table. For Scheme::kElide, the scheduler's beforeSwitch must be stopEliding().
void configure(const Settings& settings);
const Settings& settings();

// May switch.
void enter(Object object, LockWord& word);

// False if the thread is not the holder. May wake a thread, but does not switch.
bool exit(Object object, LockWord& word);

// How often the thread has entered and not yet left.
uint64_t depthOf(const Locker& thread, Object object, LockWord word);

// Null if the monitor is free.
Locker* holderOf(Object object, LockWord word);

// The thread must be the holder. Switches, and returns with the monitor held again: true if it was notified,
// false after the deadline or cancelWait().
bool wait(Object object, LockWord& word, int64_t deadline = threads::kNever);
void cancelWait(Locker& thread);

// False if the thread is not the holder.
bool notify(Object object, LockWord word, bool all);

// The object whose monitor a thread is trying to enter or is waiting on, or 0.
Object awaitedObject(const Locker& thread);

// Makes the table responsible for the object, so that its word is free for a hash.
void inflate(Object object, LockWord& word);

// The priority that a thread has when it inherits none.
void setBasePriority(Locker& thread, uint8_t priority);

// A holder of the monitor runs at no less than its ceiling. 0 is none. A ceiling keeps the object alive.
void setCeiling(Object object, LockWord& word, uint8_t ceiling);
uint8_t ceilingOf(Object object);

// To be called by a thread as it dies.
void retireCurrentThread();

// Takes the skipped locks and skips no more, until resumeEliding() finds that no other thread holds a monitor
// or is ready to run.
void stopEliding();
void resumeEliding();

// For a moving collector. Calls relocate(Object&), which may change the name, for each object whose monitor
// is held, wanted or waited on; and forgets all others.
class Relocator {
 public:
  virtual void operator()(Object& object) = 0;

 protected:
  ~Relocator() = default;
};
void rekey(Relocator& relocate);

}  // namespace nib::monitors
