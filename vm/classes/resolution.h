// Resolution of symbolic references (JVMS 5.4.3).
//
// Class::resolved keeps each result by constant pool index: the short address of a Class, Field or Method, or
// for a constant that is an object, its Root's offset. Zero means not yet.
#pragma once

#include "vm/classes/class.h"
#include "vm/support/result.h"

namespace nib {

// How an instruction or a method handle uses a member; the values are the reference kinds of JVMS 5.4.3.5.
enum class MemberUse : uint8_t {
  kGetField = 1,
  kGetStatic,
  kPutField,
  kPutStatic,
  kInvokeVirtual,
  kInvokeStatic,
  kInvokeSpecial,
  kNewInvokeSpecial,
  kInvokeInterface,
};

Result<Class*> resolveClass(Class* from, uint16_t index);
Result<Field*> resolveField(Class* from, uint16_t index);
Result<Method*> resolveMethod(Class* from, uint16_t index);

// The interned string; Class::resolved then has its Root.
Result<Ref> resolveString(Class* from, uint16_t index);

// The same steps by name. With a null `from`, access and loader constraints are not checked. A signature
// polymorphic method resolves to its native declaration.
Result<Field*> resolveField(Class* from, Class* named, Symbol name, Symbol descriptor);
Result<Method*> resolveMethod(Class* from, Class* named, Symbol name, Symbol descriptor,
                              bool isInterfaceReference);

// Throw IncompatibleClassChangeError if the member is static and the use is not, or the other way round.
Status checkUse(const Field* field, MemberUse use);
Status checkUse(const Method* method, MemberUse use);

// A reference that once failed to resolve fails in the same way ever after. `key` tells the references of one
// class apart: a constant pool index, or anything above 65,535 for a call site.
Thrown rememberFailure(const Class* from, uint64_t key);  // of the pending exception, if it is a LinkageError
Status repeatFailure(const Class* from, uint64_t key);

}  // namespace nib
