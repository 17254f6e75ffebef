// java.util.Arrays, and the library's own helpers for arrays.
#include <algorithm>
#include <cstring>

#include "vm/intrinsics/array_views.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

template <class T>
Handled fillRange(Ref array, int32_t begin, int32_t end, T value) {
  const auto slice = sliceOf<T>(array, begin, int64_t{end} - begin);
  if (!slice) {
    return Handled::kNo;
  }
  if constexpr (std::is_same_v<T, Ref>) {
    if (value && !value.klass()->isSubtypeOf(array.klass()->element)) {
      return Handled::kNo;
    }
    for (Ref& element : *slice) {
      heap::storeRef(&element, value);
    }
  } else {
    std::ranges::fill(*slice, value);
  }
  return Handled::kYes;
}

template <class T>
Handled fillWhole(Ref array, T value) {
  return array ? fillRange(array, 0, array.length(), value) : Handled::kNo;
}

std::span<uint8_t> bytesOfArray(Ref array) {
  return {array.elements<uint8_t>().data(), static_cast<size_t>(array.length())
                                                << array.klass()->elementShift};
}

bool arraysEqual(Ref first, Ref second) {
  return first == second ||
         (first && second && std::ranges::equal(bytesOfArray(first), bytesOfArray(second)));
}

template <class T>
int32_t hashOfArray(Ref array) {
  return array ? polynomialHash(1, array.elements<T>()) : 0;
}

// The copy is young, so references need no write barrier.
std::optional<Ref> copyOfRange(Ref array, int32_t begin, int32_t end) {
  if (!array || begin < 0 || begin > end || begin > array.length()) {
    return {};
  }
  const Ref copy = tryNewArray(array.klass(), end - begin);
  if (copy) {
    const auto from = bytesOfArray(array).subspan(static_cast<size_t>(begin) << array.klass()->elementShift);
    const auto to = bytesOfArray(copy);
    std::memcpy(to.data(), from.data(), std::min(from.size(), to.size()));
  }
  return ifAllocated(copy);
}

std::optional<Ref> copyOfStart(Ref array, int32_t length) { return copyOfRange(array, 0, length); }

std::optional<Ref> copyOfStartAs(Ref array, int32_t length, Class* type) {
  return array && array.klass() == type ? copyOfRange(array, 0, length) : std::nullopt;
}

// The index of the first element that differs, or if none does, the complement of the number left unchecked.
// Without an object, an offset is an address.
int32_t vectorizedMismatch(Ref first, int64_t firstOffset, Ref second, int64_t secondOffset, int32_t length,
                           int32_t elementShift) {
  const auto* left = reinterpret_cast<const uint8_t*>((first ? first.address() : 0) + firstOffset);
  const auto* right = reinterpret_cast<const uint8_t*>((second ? second.address() : 0) + secondOffset);
  const size_t size = static_cast<size_t>(std::max(length, 0)) << elementShift;
  size_t position = 0;
  while (position + sizeof(uint64_t) <= size &&
         std::memcmp(left + position, right + position, sizeof(uint64_t)) == 0) {
    position += sizeof(uint64_t);
  }
  position = std::mismatch(left + position, left + size, right + position).first - left;
  return position < size ? static_cast<int32_t>(position >> elementShift) : ~0;
}

// Equal integers cannot be told apart, so any algorithm gives the library's result.
template <class T>
Handled sortRange(Ref array, int32_t begin, int32_t end) {
  const auto slice = sliceOf<T>(array, begin, int64_t{end} - begin);
  if (slice && !std::ranges::is_sorted(*slice)) {
    std::sort(slice->begin(), slice->end());
  }
  return Handled{slice.has_value()};
}

template <class T>
Handled sortWhole(Ref array) {
  return array ? sortRange<T>(array, 0, array.length()) : Handled::kNo;
}

#define NIB_ANY_ARRAY(T, type)                                   \
  intrinsic<fillWhole<T>>("fill", "([" type type ")V"),          \
      intrinsic<fillRange<T>>("fill", "([" type "II" type ")V"), \
      intrinsic<copyOfStart>("copyOf", "([" type "I)[" type),    \
      intrinsic<copyOfRange>("copyOfRange", "([" type "II)[" type)

#define NIB_EXACT_ARRAY(T, type) \
  NIB_ANY_ARRAY(T, type), intrinsic<arraysEqual>("equals", "([" type "[" type ")Z")
#define NIB_SMALL_ARRAY(T, type) \
  NIB_EXACT_ARRAY(T, type), intrinsic<hashOfArray<T>>("hashCode", "([" type ")I")
#define NIB_SORTS(T, type) \
  intrinsic<sortWhole<T>>("sort", "([" type ")V"), intrinsic<sortRange<T>>("sort", "([" type "II)V")

NIB_NATIVES(arraysIntrinsics, "java/util/Arrays", NIB_SMALL_ARRAY(int8_t, "B"),
            NIB_SMALL_ARRAY(char16_t, "C"), NIB_SMALL_ARRAY(int16_t, "S"), NIB_SMALL_ARRAY(int32_t, "I"),
            NIB_EXACT_ARRAY(int8_t, "Z"), NIB_EXACT_ARRAY(int64_t, "J"), NIB_ANY_ARRAY(int32_t, "F"),
            NIB_ANY_ARRAY(int64_t, "D"), NIB_ANY_ARRAY(Ref, "Ljava/lang/Object;"), NIB_SORTS(int32_t, "I"),
            NIB_SORTS(int64_t, "J"), NIB_SORTS(char16_t, "C"),
            intrinsic<copyOfStartAs>("copyOf", "([Ljava/lang/Object;ILjava/lang/Class;)[Ljava/lang/Object;"));

NIB_NATIVES(arraysSupportIntrinsics, "jdk/internal/util/ArraysSupport",
            intrinsic<vectorizedMismatch>("vectorizedMismatch"));

#undef NIB_ANY_ARRAY
#undef NIB_EXACT_ARRAY
#undef NIB_SMALL_ARRAY
#undef NIB_SORTS

}  // namespace
}  // namespace nib
