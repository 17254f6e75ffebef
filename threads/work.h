// Long steps that contain no poll. Uncounted, a loop of them would hold up timers, descriptors and other
// threads for a thousand steps or more.
#pragma once

#include <cstddef>

namespace nib::threads {

void chargeLongWork(size_t bytes);

// Counts the handling of so many bytes against the running thread's turn. It does not switch.
inline void chargeWork(size_t bytes) {
  constexpr size_t kNegligible = 4096;
  if (bytes > kNegligible) [[unlikely]] {
    chargeLongWork(bytes);
  }
}

}  // namespace nib::threads
