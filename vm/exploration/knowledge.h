// What the schedules of a search pass on to later ones.
//
// It is merged in the order of the schedules, and each gets it as it stood a fixed distance before. So the
// search comes out the same whatever the number of jobs and however they are timed.
#pragma once

#include <deque>

#include "vm/exploration/schedule.h"
#include "vm/races/intern_table.h"

namespace nib::exploration {

class KnowledgeBase {
 public:
  // The base as it stood at some time. It means the same in every fork that is made after the base.
  struct Version {
    uint32_t racyKeyCount = 0;
    uint32_t siteCount = 0;
    uint32_t majorSteps = 0;
    bool pollsThroughSleeps = false;
  };

  KnowledgeBase();

  // How many schedules must have been merged before this one can start.
  static uint64_t prerequisitesOf(uint64_t index);

  // Whether the schedule should report its sites.
  static bool samplesSites(uint64_t index);

  void merge(const Outcome& outcome);
  uint64_t mergedCount() const { return mergedCount_; }

  Version versionFor(uint64_t index) const;
  Knowledge contentsOf(Version version) const;

 private:
  struct Shared;

  Shared* shared_;  // only ever appended to
  std::deque<Version> recentVersions_{Version{}};
  uint64_t mergedCount_ = 0;
  races::InternTable knownKeys_;
  races::InternTable knownSites_;
};

}  // namespace nib::exploration
