// The happens-before order (JLS 17.4.5), kept as vector clocks.
//
// Each thread has a lane. Its clock says, for each other lane, up to what time that lane's actions come
// before its own. Threads may share a lane, which can hide a race between them but never invents one.
#pragma once

#include "vm/races/channels.h"

namespace nib::races {

struct Moment {
  Time now;
  Time turnStart;  // all accesses since then are the running thread's
  Lane lane;

  // False while nothing can race: before the second thread starts, and during housekeeping.
  bool isWatching;
};

extern constinit Moment moment;

// A lane for a thread that the running one starts, and its end.
Lane forkLane();
void endLane(Lane lane);

void switchToLane(Lane lane);

// Whether what a lane did at that time comes before what the running thread does now.
bool isOrdered(Lane lane, Time time);

void acquire(Channel& channel);
void acquire(Ref holder, uint32_t offset);
void release(Channel& channel);

// Puts all that any thread has done so far before what the running thread does next.
void acquireEverything();

// The uses of a class are not observed, so whatever its initializer did or saw is taken to come before all
// threads' later actions (JLS 12.4.2).
void beginInitializer(const Class& klass);
void endInitializer(const Class& klass);
bool isPublishedByInitializer(Lane lane, Time time);

}  // namespace nib::races
