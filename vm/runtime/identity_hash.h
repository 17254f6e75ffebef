// Identity hashes. All come from one generator, so a seeded run repeats them.
#pragma once

#include "vm/heap/ref.h"

namespace nib {

// 0 for null.
int32_t identityHash(Ref object);

void seedIdentityHashes(uint64_t seed);

}  // namespace nib
