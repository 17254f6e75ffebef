// How the lock paths feed the counters.
#pragma once

#include "monitors/counters.h"

namespace nib::monitors {

extern constinit bool countingIsOn;
extern constinit Observer* monitorObserver;

struct EnterOutcome {
  Object object;  // its name afterwards
  bool wasFast;
  bool wasBlocked;
};

// Before an enter, while the word can be reached.
void countObject(Object object, LockWord& word);

// An enter that has to wait counts at once, since it may never end.
void countBlockedEnter(Object object);

void countEnter(EnterOutcome outcome, uint64_t depth);
void countExit(Object object, bool wasFast, uint64_t depthLeft);

// wait() frees the monitor and holds it again, with no operation of the program's.
void countFreed();
void countHeld();

}  // namespace nib::monitors
