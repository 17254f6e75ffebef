// Intrinsics, and tools that watch memory accesses.
#pragma once

namespace nib {

// While this is set, the intrinsics of mutable objects that threads may share decline: those of var handles,
// string builders and maps. Their accesses then happen in bytecode or in Unsafe, where they can be observed.
inline constinit bool sharedStateIsObserved = false;

}  // namespace nib
