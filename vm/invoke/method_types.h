// Types in their three forms: descriptors, Classes and java.lang.invoke.MethodType objects.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "vm/classes/class.h"
#include "vm/support/result.h"

namespace nib {

// A method descriptor whose types have been loaded.
struct Signature {
  std::vector<Class*> parameters;
  Class* result = nullptr;

  std::string descriptor() const;
  bool operator==(const Signature&) const = default;
};

// "I", "[I", "Ljava/lang/String;"
std::string descriptorOf(const Class* type);

// Loads a type that `from` names, and checks that `from` may use it (JVMS 5.4.3.5).
Result<Class*> resolveType(Class* from, std::string_view descriptor);
Result<Signature> resolveSignature(Class* from, std::string_view descriptor);

Result<Ref> newMethodType(const Signature& signature);
Signature signatureOf(Ref methodType);

}  // namespace nib
