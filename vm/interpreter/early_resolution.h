// Resolving an instruction before it first runs; see quickening.h.
#pragma once

#include "vm/classes/class.h"
#include "vm/support/result.h"

namespace nib {

// The instruction must name a constant. No class is initialized for it, and if one has to be, it stays
// unbound.
Status resolveEarly(Method* method, uint32_t offset);

}  // namespace nib
