// Primitive values and their wrapper objects. Types are descriptor letters.
#pragma once

#include "vm/runtime/slot.h"
#include "vm/support/result.h"

namespace nib {

// A new wrapper, never a cached one. For 'L' this is the reference in the slot, and for 'V' it is null.
Result<Ref> box(char type, Slot value);

// The type that the object wraps, or 0 if it is null or no wrapper.
char boxedType(Ref object);

// The object must be a wrapper.
Slot unbox(Ref object);

// Applies an identity or widening conversion (JLS 5.1.2); false if there is none.
bool widen(Slot& value, char from, char to);

// A field or element of any type.
Slot loadValue(Ref object, size_t offset, char type);
void storeValue(Ref object, size_t offset, char type, Slot value);

}  // namespace nib
