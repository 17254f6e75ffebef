// The names of classes and packages as the library passes them to natives.
#pragma once

#include <algorithm>

#include "vm/runtime/strings.h"

namespace nib {

// The String "java.lang.Object" becomes "java/lang/Object".
inline std::string internalNameOf(Ref dotted) {
  std::string name = toModifiedUtf8(dotted);
  std::replace(name.begin(), name.end(), '.', '/');
  return name;
}

}  // namespace nib
