// Speeds virtual time up while the threads that run are only waiting for it to pass.
#pragma once

#include "vm/races/steps.h"

namespace nib::exploration {

class Pace {
 public:
  // To be called at each step. `runnerCount` counts the ready threads and the running one.
  void passTime(races::Action action, bool isSpinning, size_t runnerCount);

  // The spinning has gone on for so long that time is unlikely to end it.
  bool isHopeless() const { return isHopeless_; }

 private:
  int64_t timeOfSpinning(bool isSpinning, size_t runnerCount);
  int64_t timeOfPolling(races::Action action);

  uint64_t spinningSteps_ = 0;
  uint64_t pollingSteps_ = 0;
  bool isHopeless_ = false;
};

// On the scheduler's clock. 0 if one is overdue.
int64_t timeUntilNextTimer();

}  // namespace nib::exploration
