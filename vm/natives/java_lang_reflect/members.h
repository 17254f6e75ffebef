// Between the VM's members and the objects of java.lang.reflect. The `slot` of such an object is the member's
// index in its class.
#pragma once

#include "vm/classes/class.h"
#include "vm/support/result.h"

namespace nib {

// Of a java.lang.reflect.Method or Constructor.
Method* methodOfExecutable(Ref executable);
Ref parameterTypesOf(Ref executable);

Field* fieldOfReflected(Ref field);

bool isRecord(const Class* klass);

// A new Method, or a Constructor for a constructor.
Result<Ref> reflectMethod(Method* method);
Result<Ref> reflectField(Field* field);

}  // namespace nib
