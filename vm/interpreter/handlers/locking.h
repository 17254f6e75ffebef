// monitorenter and monitorexit. `Locks` is one of the fast paths in vm/threads/locking.h.
#pragma once

#include "vm/interpreter/handlers/dispatch.h"
#include "vm/threads/locking.h"

namespace nib::handlers {

template <class Locks>
struct EnterMonitor : Reads<kFirstOperand> {
  NIB_HANDLER {
    const Ref object = first<Ref>(step);
    if (!object || !Locks::tryEnter(object)) [[unlikely]] {
      return leaveFor<enterMonitorSlowly>(step);
    }
    return step.goOn();
  }
};

template <class Locks>
struct ExitMonitor : Reads<kNoOperand> {
  NIB_HANDLER {
    const Ref object = first<Ref>(step);
    if (!object || !Locks::tryExit(object)) [[unlikely]] {
      return leaveFor<exitMonitorSlowly>(step);
    }
    return step.goOn();
  }
};

}  // namespace nib::handlers
