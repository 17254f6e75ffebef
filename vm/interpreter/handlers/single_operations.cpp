#include <array>

#include "vm/interpreter/handlers/all.h"

namespace nib {

uint32_t handlerOf(Operation operation) {
#define NIB_HANDLER_OF(name, ...) handlers::kHandler<Operation::k##name>,
  static constexpr handlers::Handler* kHandlers[]{NIB_OPERATIONS(NIB_HANDLER_OF)};  // NOLINT(*-c-arrays)
#undef NIB_HANDLER_OF
  return shortAddress(kHandlers[static_cast<size_t>(operation)]);
}

}  // namespace nib
