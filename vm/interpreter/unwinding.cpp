// Throwing and catching (JVMS 2.10).
#include "vm/classes/resolution.h"
#include "vm/interpreter/slow_paths.h"
#include "vm/interpreter/stubs.h"
#include "vm/runtime/exceptions.h"
#include "vm/threads/locking.h"

namespace nib {
namespace {

// If the class fails to resolve, that error replaces the pending exception.
bool catchesPending(Class* owner, uint16_t catchType) {
  if (catchType != 0 && owner->resolved[catchType] == 0) {
    const Handle exception = catchException();
    if (resolveClass(owner, catchType).failed()) {
      return false;
    }
    static_cast<void>(raise(*exception));
  }
  return catchType == 0 ||
         pendingException().klass()->isSubtypeOf(fromShortAddress<Class>(owner->resolved[catchType]));
}

}  // namespace

Continuation unwind(Thrown /*thrown*/) {
  for (Frame& frame = currentThread().top;; frame = frame.caller()) {
    Method* method = frame.method();
    if (method == nullptr) {
      return {&stubs().throwToHost, frame.registers};
    }
    if (frame.resumeAt == nullptr) {
      continue;
    }
    const Code* code = codeContaining(method, frame.resumeAt - 1);
    const size_t index = frame.resumeAt - 1 - code->instructions.data();
    for (const CatchRange& range : code->catchRanges) {
      if (index >= range.start && index < range.end && catchesPending(method->owner, range.catchType)) {
        frame.registers[code->stackRegister] = Slot::of(catchException());
        rearmGuardBelow(frame);
        return {&code->instructions[range.handler], frame.registers};
      }
    }
    if (method->flags.isSynchronized() && index >= code->lockedFrom) {
      // If this fails, its IllegalMonitorStateException replaces the pending exception.
      static_cast<void>(exitMonitor(frame.registers[code->lockRegister].as<Ref>()));
    }
  }
}

Continuation throwOperand(Pc pc, Slot* registers) {
  const Ref exception = registers[pc->first].as<Ref>();
  stopAt(pc, registers);
  return unwind(exception ? raise(exception) : raise(errors::kNullPointer));
}

Continuation throwNullPointer(Pc pc, Slot* registers) {
  stopAt(pc, registers);
  return unwind(raise(errors::kNullPointer));
}

Continuation throwDivisionByZero(Pc pc, Slot* registers) {
  stopAt(pc, registers);
  return unwind(raise(errors::kArithmetic, "/ by zero"));
}

Continuation throwBadArrayAccess(Pc pc, Slot* registers) {
  const Ref array = registers[pc->first].as<Ref>();
  if (!array) {
    return throwNullPointer(pc, registers);
  }
  stopAt(pc, registers);
  return unwind(raise(errors::kArrayIndexOutOfBounds, "Index {} out of bounds for length {}",
                      registers[pc->second].as<int32_t>(), array.length()));
}

}  // namespace nib
