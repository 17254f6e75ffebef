// What a search tells people and programs.
#pragma once

#include <optional>

#include "vm/exploration/schedule.h"

namespace nib::exploration {

struct Finding {
  uint64_t seed;
  Outcome outcome;  // of the shrunk schedule
  size_t switchesAtFirst;
  bool repeats;  // it failed again when its schedule was run once more
  std::string schedulePath;
};

struct SearchResult {
  uint64_t firstSeed = 0;
  uint64_t schedules = 0;
  uint64_t different = 0;
  uint64_t inconclusive = 0;
  std::string firstInconclusive;
  bool hadChoice = false;
  bool feltOutside = false;
  double seconds = 0;
  std::optional<Finding> finding;
};

std::string describeResult(const SearchResult& result);
std::string resultAsJson(const SearchResult& result);  // result_json.cpp

// The summary, and the stacks that go with it.
std::string describeFailure(const Outcome& outcome);
std::string describeInterleaving(std::span<const Happening> interleaving);

inline constexpr const char* kOutsideTimingNote =
    "nib: note: real I/O may have affected the schedule, so it may not repeat\n";

}  // namespace nib::exploration
