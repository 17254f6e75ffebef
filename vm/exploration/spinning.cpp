#include "vm/exploration/spinning.h"

#include <algorithm>

#include "vm/heap/heap.h"
#include "vm/races/tracker.h"
#include "vm/threads/java_thread.h"

namespace nib::exploration {
namespace {

constexpr ptrdiff_t kSlotsCompared = 256;
constexpr uint32_t kLongestCycle = 64;

uint64_t presentState() {
  uint64_t state = races::tracking.writeCount * 31 + heap::nursery.top;
  if (const Frame top = currentThread().top; top.registers != nullptr) {
    const Slot* end = top.end();
    for (const Slot slot : std::span(end - std::min(end - javaStackBase(), kSlotsCompared), end)) {
      state = std::rotl(state, 7) * 5 + slot.bits;
    }
  }
  return state;
}

}  // namespace

bool SpinDetector::isSpinningAt(SiteKey site, races::Action action) {
  if (site == site_ && action == action_ && presentState() == state_) {
    age_ = 0;
    isSpinning_ = true;
  } else if (++age_ >= lifetime_) {
    site_ = site;
    action_ = action;
    state_ = presentState();
    age_ = 0;
    lifetime_ = lifetime_ < kLongestCycle ? lifetime_ * 2 : 2;
    isSpinning_ = false;
  }
  return isSpinning_;
}

}  // namespace nib::exploration
