#include <array>

#include "vm/interpreter/handlers/all.h"

namespace nib {
namespace {

template <Operation kOperation, Forwarded kForwarded>
constexpr handlers::Handler* variantHandler() {
  constexpr unsigned kVariants = handlers::Implementation<kOperation>::kReads | 1U;
  if constexpr ((kVariants >> static_cast<unsigned>(kForwarded) & 1) != 0) {
    return handlers::handle<variantOf(kOperation, kForwarded)>;
  } else {
    return nullptr;
  }
}

template <Operation kOperation>
constexpr std::array kVariantHandlers{
    variantHandler<kOperation, Forwarded::kNothing>(), variantHandler<kOperation, Forwarded::kFirst>(),
    variantHandler<kOperation, Forwarded::kSecond>(), variantHandler<kOperation, Forwarded::kThird>()};

#define NIB_HANDLERS_OF(name, ...) kVariantHandlers<Operation::k##name>,
constexpr std::array kHandlers{NIB_OPERATIONS(NIB_HANDLERS_OF)};
#undef NIB_HANDLERS_OF

}  // namespace

uint32_t handlerOf(Operation operation, Forwarded forwarded) {
  return shortAddress(kHandlers[static_cast<size_t>(operation)][static_cast<size_t>(forwarded)]);
}

}  // namespace nib
