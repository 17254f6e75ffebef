// Finds that a thread is going round a loop which changes nothing: it comes back to a site with the same
// frames, and meanwhile nothing has been written or allocated.
#pragma once

#include "vm/exploration/schedule.h"
#include "vm/races/steps.h"

namespace nib::exploration {

class SpinDetector {
 public:
  // To be called at each step of the current thread.
  bool isSpinningAt(SiteKey site, races::Action action);

  bool isSpinning() const { return isSpinning_; }  // at its latest step

  void reset() { *this = {}; }

 private:
  // As in Brent's search for a cycle, a state is remembered for longer and longer.
  SiteKey site_ = 0;
  races::Action action_ = races::Action::kBegin;  // one site may take several steps, as a thread's end does
  uint64_t state_ = 0;
  uint32_t age_ = 0;
  uint32_t lifetime_ = 2;
  bool isSpinning_ = false;
};

}  // namespace nib::exploration
