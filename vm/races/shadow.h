// The last write and the last read of every variable, at an address that follows from the variable's own.
#pragma once

#include "vm/races/places.h"

namespace nib::races {

// Logical time, one count for all threads. It goes up at each release and each switch. 0 is never.
using Time = uint32_t;

struct Access {
  Time time;
  PlaceId place;

  bool operator==(const Access&) const = default;
};

struct Cell {
  Access write;
  Access read;
};

// One cell for every 2^kShift bytes of the heap. A flag for each card of the heap says whether any of its
// cells has been written, so that the collector's moves touch only those.
template <unsigned kShift>
class Shadow {
 public:
  static constexpr size_t kCardSize = 256;

  void reserve();

  Cell& cellAt(uintptr_t address) const { return cells_[(address - kHeapBase) >> kShift]; }
  void markUsed(uintptr_t address) const { cardOf(address) = true; }

  // The ranges may overlap if `to` is the lower.
  void move(uintptr_t from, uintptr_t to, size_t size) const;
  void clear(uintptr_t start, uintptr_t end) const;

 private:
  bool& cardOf(uintptr_t address) const { return cards_[(address - kHeapBase) / kCardSize]; }

  Cell* cells_ = nullptr;
  bool* cards_ = nullptr;
};

inline constinit Shadow<2> wideShadow;    // for variables of four and eight bytes
inline constinit Shadow<0> narrowShadow;  // for those of one and two

template <bool kIsNarrow>
constexpr auto& shadowFor() {
  if constexpr (kIsNarrow) {
    return narrowShadow;
  } else {
    return wideShadow;
  }
}

}  // namespace nib::races
