// Access control (JVMS 5.4.4).
#pragma once

#include <string>

#include "vm/classes/class.h"
#include "vm/support/result.h"

namespace nib {

bool canAccessClass(const Class* from, const Class* target);

// Throws IllegalAccessError with the reason.
Status checkClassAccess(const Class* from, const Class* target);

// Whether a new class may extend and implement what it does: access, and sealing (JVMS 5.3.5).
Status checkSupertypeAccess(const Class* klass);

// The classes that reflection generates are exempt from access checks and from verification.
bool isReflectionAccessor(const Class* klass);

// Whether `from` may use a member that `owner` declares and that it names through the class `named`.
Result<bool> canAccessMember(Class* from, Class* named, Class* owner, AccessFlags flags);

// A class whose claimed host does not check out is its own host.
Result<Class*> nestHostOf(Class* klass);

// For messages: "class", "abstract class" or "interface".
const char* kindOfClass(const Class* klass);

// For messages: "A is in unnamed module of loader 'app'; B is in module java.base of loader 'bootstrap'".
std::string describeLocations(const Class* first, const Class* second);

}  // namespace nib
