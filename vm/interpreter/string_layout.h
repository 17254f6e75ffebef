// Where a String keeps its characters, for the handlers that read them.
#pragma once

#include <cstdint>

namespace nib {

// Set before any instruction that needs them is bound.
struct StringOffsets {
  uint32_t value;
  uint32_t coder;
};
extern constinit StringOffsets stringOffsets;

}  // namespace nib
