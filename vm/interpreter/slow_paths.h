// What the handlers leave to ordinary C++: all that may throw, collect or switch threads.
#pragma once

#include "vm/interpreter/code.h"
#include "vm/threads/java_thread.h"

namespace nib {

using Pc = const Instruction*;

// Where the interpreter goes on.
class Continuation {
 public:
  // `latest` is the register that the code there expects to have been forwarded; see handlers/dispatch.h.
  Continuation(Pc pc, Slot* registers, uint16_t latest = 0)
      : pc_(shortAddress(pc)), latest_(latest), registers_(registers) {}

  Pc pc() const { return fromShortAddress<const Instruction>(pc_); }
  Slot* registers() const { return registers_; }
  Slot latest() const { return registers_[latest_]; }

 private:
  // Small enough to be returned in two machine registers.
  uint32_t pc_;
  uint32_t latest_;
  Slot* registers_;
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
