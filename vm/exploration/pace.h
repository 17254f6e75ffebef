// Speeds virtual time up while the threads that run are only waiting for it to pass.
#pragma once

#include <optional>
#include <string>

#include "threads/clock.h"
#include "vm/races/steps.h"

namespace nib::exploration {

// How often threads may look at flags, and do nothing else, before a sleeper is woken early. Work that would
// have ended by itself then seems to take long. So a run is patient, until it or an earlier schedule has
// shown that the program polls until a sleep ends.
inline constexpr uint64_t kPollsWhenPatient = 4'000'000;
inline constexpr uint64_t kPollsWhenHasty = 65'536;

class Pace {
 public:
  explicit Pace(uint64_t pollsAtTrueSpeed) : pollsAtTrueSpeed_(pollsAtTrueSpeed) {}

  // To be called at each step. `runnerCount` counts the ready threads and the running one.
  void passTime(races::Action action, bool isSpinning, size_t runnerCount);

  // The spinning has gone on for so long that time is unlikely to end it.
  bool isHopeless() const { return isHopeless_; }

  // A sleep has ended after more than kPollsWhenHasty polls in a row, or has been hastened.
  bool hasPolledThroughSleep() const { return hasPolledThroughSleep_; }

  // A line for the report of a failure, if a sleeper has been woken early.
  std::string describeHaste() const;

 private:
  int64_t timeOfSpinning(bool isSpinning, size_t runnerCount);
  int64_t timeOfPolling(races::Action action);

  uint64_t pollsAtTrueSpeed_;  // UINT64_MAX if sleepers are never woken early
  std::optional<uint64_t> pollsBeforeHaste_;
  uint64_t spinningSteps_ = 0;
  uint64_t pollingSteps_ = 0;
  int64_t endOfPolledSleep_ = threads::kNever;
  bool isHopeless_ = false;
  bool hasPolledThroughSleep_ = false;
};

// On the scheduler's clock. 0 if one is overdue.
int64_t timeUntilNextTimer();

}  // namespace nib::exploration
