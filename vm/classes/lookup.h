// Finding members through the class hierarchy, and selecting the method that a call runs.
#pragma once

#include "vm/classes/class.h"
#include "vm/support/result.h"

namespace nib {

// JVMS 5.4.3.2. Null if there is none.
Field* lookUpField(const Class* klass, Symbol name, Symbol descriptor);

// JVMS 5.4.3.3 for a class and 5.4.3.4 for an interface, without signature polymorphism. Null if there is
// none.
Method* lookUpMethod(const Class* klass, Symbol name, Symbol descriptor);

// The native of MethodHandle or VarHandle with that name (JVMS 2.9.3), or null.
Method* lookUpSignaturePolymorphic(const Class* klass, Symbol name);

// The method that invokevirtual or invokeinterface runs on a receiver of this class (JVMS 5.4.6). Throws the
// IncompatibleClassChangeError or AbstractMethodError that the instruction would.
Result<Method*> selectMethod(Class* receiver, Method* resolved);

// The method that invokespecial in `from` runs (JVMS 6.5).
Result<Method*> selectSpecial(Class* from, Class* named, Method* resolved);

// Throws IncompatibleClassChangeError if not.
Status checkImplements(const Class* receiver, const Class* interface);

// Throws AbstractMethodError in HotSpot's words.
Thrown raiseAbstractMethodError(const Class* receiver, const Method* resolved);

}  // namespace nib
