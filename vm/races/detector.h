// Checks each plain access against the earlier ones that it must be ordered after.
#pragma once

#include "vm/races/ordering.h"

namespace nib::races {

// A field or an element, without the object that it is in.
struct Variable {
  const Class* klass = nullptr;
  uint32_t offset = 0;
  bool isStatic = false;

  static Variable at(Ref holder, size_t offset);

  // "Account.balance", "int[] element 3"
  std::string name() const;
};

struct Race {
  Variable variable;
  PlaceId earlier;
  bool wasWrite;
  PlaceId later;
  bool isWrite;
};

inline void (*onRace)(const Race& race) = nullptr;

// By thread number.
inline constinit std::vector<Lane> laneOfThread;

// In Cell::read: the place is that of a list of reads by several threads.
inline constexpr PlaceId kSeveralReads = 1U << 31;

void reserveReadLists();

// The usual cases, in which the cell has only been used in this turn or not at all. False if it is not one.
template <bool kIsNarrow, bool kIsWrite>
[[gnu::always_inline]] inline bool tryRecordAccess(uintptr_t address, PlaceId place) {
  Cell& cell = shadowFor<kIsNarrow>().cellAt(address);
  const Time lastForeign = moment.turnStart - 1;
  // Subtracting 1 makes "never" the latest time.
  if (cell.write.time - 1 < lastForeign || cell.read.time - 1 < lastForeign ||
      cell.read.place >= kSeveralReads) {
    return false;
  }
  (kIsWrite ? cell.write : cell.read) = {moment.now, place};
  shadowFor<kIsNarrow>().markUsed(address);
  return true;
}

void recordAccess(Ref holder, size_t offset, bool isNarrow, PlaceId place, bool isWrite);

}  // namespace nib::races
