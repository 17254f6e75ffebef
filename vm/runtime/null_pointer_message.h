// HotSpot's detailed message for a NullPointerException (JEP 358), worked out from the bytecode alone.
#pragma once

#include <string>

#include "vm/classes/class.h"

namespace nib {

// What the instruction could not do and, if the code shows it, which expression was null. Empty if the
// instruction is not one that raises the exception, as when the program constructed it.
std::string describeNullPointer(const Method* method, uint32_t bytecodeOffset);

}  // namespace nib
