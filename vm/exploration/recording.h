// The file that --replay reads. docs/exploration.md describes its format.
#pragma once

#include "vm/exploration/schedule.h"
#include "vm/launcher/problem.h"

namespace nib::exploration {

struct Recording {
  std::string program;
  std::string failure;
  uint64_t bootSeed = 0;
  uint64_t seed = 0;
  uint64_t stepLimit = UINT64_MAX;
  uint64_t pollsAtTrueSpeed = UINT64_MAX;
  bool stepsAtAnyAccess = false;
  bool failsOnRaces = false;
  bool usesInput = false;
  std::vector<std::string> checksums;
  std::vector<SiteKey> racyKeys;
  Schedule schedule;
  std::vector<std::string> warmUp;

  // It refers to this recording.
  Plan plan() const;
};

std::string formatRecording(const Recording& recording);
Problem readRecording(const std::string& path, Recording& recording);

}  // namespace nib::exploration
