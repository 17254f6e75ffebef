// All that was measured in a run. Times are in nanoseconds.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "monitors/counters.h"
#include "vm/reports/labels.h"
#include "vm/reports/lock_profile.h"
#include "vm/reports/thread_ledger.h"

namespace nib::reports {

// The sizes of LRU cache that the published study has.
inline constexpr std::array<size_t, 4> kCacheSizes{1, 2, 4, 8};

// 0 if the whole is.
inline double shareOf(uint64_t part, uint64_t whole) {
  return whole != 0 ? static_cast<double>(part) / static_cast<double>(whole) : 0;
}

struct Statistics {
  std::string program;
  std::string_view scheme;
  bool isTimeVirtual;
  int exitStatus;
  int64_t duration;
  uint64_t objectsAllocated;
  monitors::Counters counters;
  const Labels& labels;
  LockProfile locks;
  const ThreadLedger& threads;

  uint64_t enters() const { return counters.fastEnters + counters.slowEnters; }
  uint64_t exits() const { return counters.fastExits + counters.slowExits; }
  double missRate(size_t cacheSize) const {
    return shareOf(counters.cache.misses(cacheSize), counters.cache.misses(0));
  }
};

}  // namespace nib::reports
