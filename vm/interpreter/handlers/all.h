// Every operation's implementation, and the handlers that are made of them.
#pragma once

#include "vm/interpreter/handlers/arithmetic.h"
#include "vm/interpreter/handlers/calls.h"
#include "vm/interpreter/handlers/control.h"
#include "vm/interpreter/handlers/locking.h"
#include "vm/interpreter/handlers/objects.h"
#include "vm/interpreter/handlers/strings.h"

namespace nib::handlers {

template <Operation>
struct Implementation;

#define NIB_IMPLEMENTATION(name, ...) \
  template <>                         \
  struct Implementation<Operation::k##name> : __VA_ARGS__ {};
NIB_OPERATIONS(NIB_IMPLEMENTATION)
#undef NIB_IMPLEMENTATION

// Runs the variants one after another, then dispatches.
template <Variant...>
struct Sequence {
  NIB_INLINE static bool run(Pc pc, Slot* registers, Slot latest) { return dispatch(pc, registers, latest); }
};

template <Variant kHead, Variant... kRest>
struct Sequence<kHead, kRest...> {
  NIB_INLINE static bool run(Pc pc, Slot* registers, Slot latest) {
    return Implementation<operationOf(kHead)>::run(
        Step<forwardedOf(kHead), Sequence<kRest...>>{pc, registers, latest});
  }
};

template <Variant... kParts>
[[gnu::hot, gnu::aligned(32)]] bool handle(Pc pc, Slot* registers, Slot latest) {
  return Sequence<kParts...>::run(pc, registers, latest);
}

}  // namespace nib::handlers
