// What the detector and the search make of the JDK's classes.
//
// The JDK has many races that are meant, and much locking that no program depends on. So whether an access
// counts depends on the calls that lead to it from the program's newest frame.
#pragma once

#include "vm/classes/class.h"

namespace nib::races {

// How far from the program some code runs. Each call can only take it further, until it calls the program
// back.
enum class Reach : uint8_t {
  kProgram,
  kContainer,   // in a collection or the like that the program must guard: checked and searched
  kConcurrent,  // in a class that guards itself: searched
  kIncidental,  // anywhere else: only its synchronization is followed
};

bool isProgramClass(const Class& klass);

// Whether every class of the loader is the JDK's.
bool isLibraryLoader(const Loader& loader);

Reach reachOf(const Method& method, Reach caller);

// Whether a method only passes a call or an access on, like those of reflection and of method handles.
bool isGoBetween(const Method& method);

// Whether the method locks a ThreadGroup only to add or remove a thread. That must not order the threads.
bool isThreadBookkeeping(const Method& method);

enum class Treatment : uint8_t {
  kIgnored,
  kPlain,
  kVolatile,
  kOwnership,       // the store that says who holds a lock of java.util.concurrent
  kOptimisticRead,  // the volatile read that starts one on a StampedLock
  kValidation,      // any other read of a StampedLock's state
};

Treatment treatmentOfField(const Method& method, const Field& field, bool isWrite);
Treatment treatmentOfElement(const Method& method, bool holdsReferences);

}  // namespace nib::races
