// The conversions between a functional interface's types and those of the method that implements it, as the
// documentation of LambdaMetafactory lays them down.
#pragma once

#include "vm/invoke/class_writer.h"

namespace nib {

// java.lang.Integer for int, and so on.
Class* wrapperOf(const Class* primitive);

// Whether an argument or a result of type `from` may become a `to`.
bool isAdaptableArgument(const Class* from, const Class* to);
bool isAdaptableResult(const Class* from, const Class* to);

// Converts the value on top of the stack, which must be adaptable.
void emitConversion(MethodWriter& code, Class* from, Class* to);

}  // namespace nib
