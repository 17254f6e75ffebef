// The 32 bits that an object's header has for locking and hashing.
//
//                31      9   8     3      2     1 0
//   unused     |           0         | locked | 0 0 |
//   thin       | holder    | depth-1 | locked | 0 1 |   only with --monitors=thin
//   in table   | identity hash, or 0 | locked | 1 0 |   the table has its monitor, for good
//
// `holder` is the low part of a thread's id. `locked` is set at the first enter while operations are counted.
#pragma once

#include <cstdint>

namespace nib::monitors {

class LockWord {
 public:
  static constexpr uint32_t kHashBits = 29;
  static constexpr uint32_t kHolderMask = (1U << 23) - 1;
  static constexpr uint32_t kDeepestThinLock = 64;

  bool isUnused() const { return (bits_ & kStateMask) == 0; }
  bool isThin() const { return (bits_ & kThin) != 0; }
  bool isInTable() const { return (bits_ & kInTable) != 0; }

  uint32_t thinHolder() const { return bits_ >> kHolderShift; }
  uint32_t thinDepth() const { return (bits_ & kDepthMask) / kDepthUnit + 1; }
  bool isThinFor(uint32_t id) const { return (bits_ & ~(kDepthMask | kEverLocked)) == thinBits(id); }

  // 0 if there is none yet.
  uint32_t hash() const { return isInTable() ? bits_ >> kHashShift : 0; }

  // A thin lock must have been moved to the table first.
  void setInTable(uint32_t hash = 0) { bits_ = hash << kHashShift | (bits_ & kEverLocked) | kInTable; }

  bool wasEverLocked() const { return (bits_ & kEverLocked) != 0; }
  void setEverLocked() { bits_ |= kEverLocked; }

  [[gnu::always_inline]] bool tryEnterThin(uint32_t id) {
    if (isUnused()) [[likely]] {
      bits_ |= thinBits(id);
      return true;
    }
    if (isThinFor(id) && thinDepth() < kDeepestThinLock) {
      bits_ += kDepthUnit;
      return true;
    }
    return false;
  }

  [[gnu::always_inline]] bool tryExitThin(uint32_t id) {
    if ((bits_ & ~kEverLocked) == thinBits(id)) [[likely]] {
      bits_ &= kEverLocked;
      return true;
    }
    if (isThinFor(id)) {
      bits_ -= kDepthUnit;
      return true;
    }
    return false;
  }

 private:
  static constexpr uint32_t kThin = 1;
  static constexpr uint32_t kInTable = 2;
  static constexpr uint32_t kStateMask = kThin | kInTable;
  static constexpr uint32_t kEverLocked = 4;
  static constexpr uint32_t kHashShift = 32 - kHashBits;
  static constexpr uint32_t kDepthUnit = 8;
  static constexpr uint32_t kDepthMask = (kDeepestThinLock - 1) * kDepthUnit;
  static constexpr uint32_t kHolderShift = 9;

  static uint32_t thinBits(uint32_t id) { return id << kHolderShift | kThin; }

  uint32_t bits_ = 0;
};

}  // namespace nib::monitors
