#include <algorithm>

#include "vm/interpreter/handlers/all.h"

namespace nib {
namespace {

using enum Operation;

template <Operation... kOperations>
constexpr Superinstruction fuse{{kOperations...}, sizeof...(kOperations), handlers::kHandler<kOperations...>};

constexpr auto kSuperinstructions = [] {
  std::array table{
#include "vm/interpreter/handlers/superinstructions.inc"
  };
  std::ranges::sort(table, [](const Superinstruction& left, const Superinstruction& right) {
    return std::lexicographical_compare(left.operations, left.operations + left.length, right.operations,
                                        right.operations + right.length);
  });
  return table;
}();

}  // namespace

std::span<const Superinstruction> superinstructions() { return kSuperinstructions; }

}  // namespace nib
