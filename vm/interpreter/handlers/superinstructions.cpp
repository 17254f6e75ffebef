#include <algorithm>

#include "vm/interpreter/handlers/all.h"
#include "vm/support/metadata.h"

namespace nib {
namespace {

using enum Operation;

// The list names each part by the operand that is forwarded to it.
constexpr Variant plain(Operation operation) { return variantOf(operation); }
[[maybe_unused]] constexpr Variant first(Operation operation) {
  return variantOf(operation, Forwarded::kFirst);
}
[[maybe_unused]] constexpr Variant second(Operation operation) {
  return variantOf(operation, Forwarded::kSecond);
}
[[maybe_unused]] constexpr Variant third(Operation operation) {
  return variantOf(operation, Forwarded::kThird);
}

template <Variant... kParts>
constexpr Superinstruction fuse{{kParts...}, sizeof...(kParts), handlers::handle<kParts...>};

constexpr auto kSuperinstructions = std::to_array<Superinstruction>({
#ifdef NIB_PROFILE_OPERATIONS
    fuse<plain(kGoto)>,  // A profile has to see each operation.
#else
#include "vm/interpreter/handlers/superinstructions.inc"
#endif
});

NIB_IMAGE_STATE std::span<Superinstruction> sorted;

}  // namespace

std::span<const Superinstruction> superinstructions() {
  // Sorted once, for the start-up image: doing it while compiling takes several seconds.
  if (sorted.empty()) {
    sorted = metadata::copyOf(kSuperinstructions);
    std::ranges::sort(sorted, [](const Superinstruction& left, const Superinstruction& right) {
      return std::ranges::lexicographical_compare(std::span(left.parts).first(left.length),
                                                  std::span(right.parts).first(right.length));
    });
  }
  return sorted;
}

}  // namespace nib
