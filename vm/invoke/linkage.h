// Where the interpreter meets java.lang.invoke: the linking of dynamic call sites and constants.
#pragma once

#include "vm/classes/class.h"
#include "vm/runtime/slot.h"
#include "vm/support/result.h"

namespace nib {

// A linked call site is a call of `target`, a static method of an initialized class, with the site's
// arguments and, if it was set, the appendix as one more.
struct Linkage {
  Method* target;
  Root appendix;
};

// Links one invokedynamic instruction (JVMS 5.4.3.6). The interpreter keeps the result or the failure.
Result<Linkage> linkInvokeDynamic(Class* from, uint16_t index);

// Links a call of MethodHandle.invoke or invokeExact, or of an access mode of VarHandle.
Result<Linkage> linkSignaturePolymorphic(Class* from, Class* named, Symbol name, Symbol descriptor);

// The value of a MethodType, MethodHandle or Dynamic constant, boxed if it is primitive. The result, which
// may be null, is kept in a Root whose offset is in Class::resolved.
Result<Ref> resolveDynamicConstant(Class* from, uint16_t index);

}  // namespace nib
