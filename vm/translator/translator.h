// From bytecode to register-form, direct-threaded code. Translation loads no classes and allocates no
// objects.
//
//   flow.h          finds the blocks and the references in them
//   scope.h         walks them, and those of inlined methods, emitting instructions...
//   frame_state.h   ...whose operands it keeps track of
//   assembly.h      turns labels into addresses and operations into handlers
#pragma once

#include "vm/interpreter/code.h"

namespace nib {

// Makes a new translation the one that calls enter. False if the method is beyond the translator's limits.
bool translate(Method* method, Tier tier);

}  // namespace nib
