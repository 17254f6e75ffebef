// Every operation's implementation, by the operation's name.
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

template <Operation... kOperations>
inline constexpr Handler* kHandler = handle<Implementation<kOperations>...>;

}  // namespace nib::handlers
