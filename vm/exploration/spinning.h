// Finds that a thread is going round a loop which changes nothing: it comes back to a site with the same
// frames, and meanwhile nothing has been written or allocated.
#pragma once

#include "vm/exploration/schedule.h"

namespace nib::exploration {

class SpinDetector {
 public:
  // To be called at each step of the current thread.
  bool isSpinningAt(SiteKey site);

  void reset() { *this = {}; }

 private:
  // As in Brent's search for a cycle, a state is remembered for longer and longer.
  SiteKey site_ = 0;
  uint64_t state_ = 0;
  uint32_t age_ = 0;
  uint32_t lifetime_ = 2;
  bool isSpinning_ = false;
};

}  // namespace nib::exploration
