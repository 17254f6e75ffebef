// What the handlers leave to ordinary C++: all that may throw, collect or switch threads.
#pragma once

#include "vm/interpreter/code.h"
#include "vm/threads/java_thread.h"

namespace nib {

using Pc = const Instruction*;

// Where the interpreter goes on.
struct Continuation {
  Pc pc;
  Slot* registers;
};

using SlowPath = Continuation(Pc pc, Slot* registers);

// A slow path starts with one of these, which make the stack walkable.
inline void stopAt(Pc pc, Slot* registers) { currentThread().top = {registers, pc + 1}; }
inline void stopOnEntry(Slot* registers) { currentThread().top = {registers, nullptr}; }

// Pops frames until one catches the pending exception. The argument is there to be given `raise(...)`.
Continuation unwind(Thrown thrown = {});

// unwinding.cpp
SlowPath throwOperand;
SlowPath throwNullPointer;
SlowPath throwDivisionByZero;
SlowPath throwBadArrayAccess;

// slow_objects.cpp
SlowPath allocateInstanceSlowly;
SlowPath allocateArraySlowly;
SlowPath allocateMultiArray;
SlowPath castSlowly;
SlowPath storeElementSlowly;
SlowPath enterMonitorSlowly;
SlowPath exitMonitorSlowly;

// mode.cpp
SlowPath observeAccess;

// slow_calls.cpp
SlowPath translateAndRun;
SlowPath runNative;
SlowPath selectInterfaceMethod;
SlowPath selectMemberName;

// What selectInterfaceMethod found lately for calls that see several classes.
struct Selection {
  uint32_t receiver;
  uint32_t site;
  Method* selected;
};
extern constinit std::array<Selection, 8192> selectionCache;

inline Selection& selectionCacheEntry(uint32_t receiver, uint32_t site) {
  return selectionCache[(receiver ^ site * 5) / 8 % selectionCache.size()];
}

// polling.cpp
SlowPath pollOnEntry;
SlowPath pollInLoop;
SlowPath checkStackRoom;

// Puts a lifted stack guard back if the newest frame is clear of it.
void rearmGuardBelow(Frame frame);

// quickening.cpp. It also says which handler the continuation starts with.
SlowPath resolveInstruction;
extern constinit uint32_t resolvedHandler;

}  // namespace nib
