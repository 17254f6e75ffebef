// Identity hashes. All come from one generator, so a seeded run repeats them.
#pragma once

#include "threads/clock.h"
#include "vm/heap/ref.h"

namespace nib {

// 0 for null.
int32_t identityHash(Ref object);

threads::Random& identityHashGenerator();

}  // namespace nib
