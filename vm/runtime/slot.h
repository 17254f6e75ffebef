// One local variable, operand or argument. A long or a double counts as two slots, as in the class file, and
// lives in the first. Smaller values are widened to 32 bits as Java widens them, and the upper half is zero.
#pragma once

#include <bit>
#include <cstdint>
#include <type_traits>

#include "vm/heap/ref.h"

namespace nib {

struct Slot {
  uint64_t bits;

  // T is Ref, bool, int8_t, char16_t, int16_t, int32_t, int64_t, float or double.
  template <class T>
  static constexpr Slot of(T value) {
    if constexpr (sizeof(T) == 8) {
      return {std::bit_cast<uint64_t>(value)};
    } else if constexpr (sizeof(T) == 4) {
      return {std::bit_cast<uint32_t>(value)};
    } else {
      return {static_cast<uint32_t>(static_cast<int32_t>(value))};
    }
  }

  template <class T>
  constexpr T as() const {
    if constexpr (sizeof(T) == 8) {
      return std::bit_cast<T>(bits);
    } else if constexpr (sizeof(T) == 4) {
      return std::bit_cast<T>(static_cast<uint32_t>(bits));
    } else {
      return static_cast<T>(static_cast<int32_t>(bits));
    }
  }

  // The reference in place, for the collector to update.
  Ref& ref() { return *reinterpret_cast<Ref*>(this); }
};

static_assert(std::endian::native == std::endian::little);

// Reads a field of the type that a descriptor's first letter names.
inline Slot loadSlot(const void* address, char type) {
  switch (type) {
    case 'Z':
    case 'B':
      return Slot::of(*static_cast<const int8_t*>(address));
    case 'C':
      return Slot::of(*static_cast<const char16_t*>(address));
    case 'S':
      return Slot::of(*static_cast<const int16_t*>(address));
    case 'J':
    case 'D':
      return Slot::of(*static_cast<const int64_t*>(address));
    default:
      return Slot::of(*static_cast<const int32_t*>(address));
  }
}

// How many slots an argument of this C++ type takes.
template <class T>
inline constexpr size_t kSlotCount = std::is_arithmetic_v<T> && sizeof(T) == 8 ? 2 : 1;

}  // namespace nib
