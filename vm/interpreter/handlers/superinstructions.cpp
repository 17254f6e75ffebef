#include <algorithm>

#include "vm/interpreter/handlers/all.h"

namespace nib {
namespace {

using enum Operation;

template <Operation... kOperations>
constexpr Superinstruction fuse{{kOperations...}, sizeof...(kOperations), handlers::kHandler<kOperations...>};

constexpr auto kSuperinstructions = [] {
  auto table = std::to_array<Superinstruction>({
#ifdef NIB_PROFILE_OPERATIONS
      fuse<kGoto>,  // A profile has to see each operation.
#else
#include "vm/interpreter/handlers/superinstructions.inc"
#endif
  });
  std::ranges::sort(table, [](const Superinstruction& left, const Superinstruction& right) {
    return std::lexicographical_compare(left.operations, left.operations + left.length, right.operations,
                                        right.operations + right.length);
  });
  return table;
}();

}  // namespace

std::span<const Superinstruction> superinstructions() { return kSuperinstructions; }

}  // namespace nib
