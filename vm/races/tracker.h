// Follows the threads of a program, for --races and for the schedule search: it turns their synchronization
// into the happens-before order, and into steps.
#pragma once

#include "vm/races/steps.h"

namespace nib::races {

struct Tracking {
  Stepper* stepper = nullptr;  // null if the scheduler's own rules apply

  // The first few runs of every plain access are steps, and not only those known to race.
  bool stepsAtAnyAccess = false;

  // Plain writes so far, counted only for a stepper.
  uint64_t writeCount = 0;
};

extern constinit Tracking tracking;

// Has methods translated with Observe instructions from now on. It comes first, and may be long before the
// start.
void prepareTracking(bool isStepped);

// The current thread becomes number 0.
void startTracking();

// listener.cpp
void listenToSynchronization();

// The holder may be null.
Step stepAt(Action action, Ref holder, size_t offset, PlaceId place);

// The rest is for the Observe instructions. All need JavaThread::top, and those that take a step may switch.

// Takes a step if the search wants one here. Gives the holder's address afterwards.
Ref stepBefore(Action action, Ref holder, size_t offset);

// A step, and then the edges that the action makes.
void synchronizeOn(Action action, Ref holder, size_t offset);

// A step if it may race, and then the check.
void accessPlainly(Ref holder, size_t offset, bool isNarrow, PlaceId place, bool isWrite);

// For the first write at a place, when there is no stepper. The others get to run from the next poll.
void exposeWrite();

void noteOwnership(Ref synchronizer, bool isHeld);
void noteOptimisticRead(bool isInProgress);

}  // namespace nib::races
