// Where a program locks, and where it has to wait. Its size depends on the program's code, not on its work.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "vm/reports/labels.h"

namespace nib::reports {

// Of a lock class or of a source line.
struct LockUse {
  Label label = kNoLabel;
  uint64_t enters = 0;
  uint64_t blockedEnters = 0;
  uint64_t objects = 0;  // of a class only
};

// All the times that a thread at one line found a lock of one class held from another line.
struct Contention {
  Label lock = kNoLabel;
  Label line = kNoLabel;
  Label holderLine = kNoLabel;
  bool isAfterWait = false;
  uint64_t blocks = 0;
  int64_t blockedTime = 0;
  int64_t longest = 0;
};

// The enters after which a thread was nested from `from` to `to` deep.
struct NestingRange {
  // Depths up to this have a range each. Beyond it the ranges double.
  static constexpr uint64_t kDeepestExact = 8;

  static constexpr size_t indexOf(uint64_t depth) {
    return depth <= kDeepestExact ? depth - 1
                                  : kDeepestExact - 1 + std::bit_width((depth - 1) / kDeepestExact);
  }

  uint64_t from = 0;
  uint64_t to = 0;
  uint64_t inSameMonitor = 0;
  uint64_t inDifferentMonitors = 0;
};

// The first three lists begin with the greatest, and are cut off at kMostRows.
struct LockProfile {
  static constexpr size_t kMostRows = 1000;

  std::vector<LockUse> classes;
  std::vector<LockUse> lines;
  std::vector<Contention> contention;
  std::vector<NestingRange> nesting;
};

}  // namespace nib::reports
