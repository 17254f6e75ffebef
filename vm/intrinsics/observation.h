// Intrinsics, and tools that watch memory accesses.
#pragma once

namespace nib {

// While this is set, the intrinsics of mutable objects that threads may share decline: those of string
// builders and maps. Their accesses then happen in bytecode, where they can be observed.
inline constinit bool sharedStateIsObserved = false;

}  // namespace nib
