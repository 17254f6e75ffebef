// monitorenter and monitorexit. `Locks` is one of the fast paths in vm/threads/locking.h.
#pragma once

#include "vm/interpreter/handlers/dispatch.h"
#include "vm/threads/locking.h"

namespace nib::handlers {

template <class Locks>
struct EnterMonitor {
  NIB_HANDLER {
    const Ref object = firstOperand<Ref>(pc, registers);
    if (!object || !Locks::tryEnter(object)) [[unlikely]] {
      NIB_TAIL outOfLine<enterMonitorSlowly>(pc, registers);
    }
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

template <class Locks>
struct ExitMonitor {
  NIB_HANDLER {
    const Ref object = firstOperand<Ref>(pc, registers);
    if (!object || !Locks::tryExit(object)) [[unlikely]] {
      NIB_TAIL outOfLine<exitMonitorSlowly>(pc, registers);
    }
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

}  // namespace nib::handlers
