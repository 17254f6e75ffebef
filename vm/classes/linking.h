// Linking (JVMS 5.4) and initialization (JVMS 5.5).
#pragma once

#include "vm/classes/class.h"
#include "vm/support/result.h"

namespace nib {

// Verifies the class and its supertypes.
Status link(Class* klass);

Status initializeSlowly(Class* klass);

// Links and initializes the class. While another thread is initializing it, this one waits. While this one
// is, it returns at once.
inline Status initialize(Class* klass) { return klass->isInitialized() ? Status() : initializeSlowly(klass); }

}  // namespace nib
