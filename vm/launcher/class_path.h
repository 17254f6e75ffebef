// Wildcards in a class path.
#pragma once

#include <string>
#include <string_view>

namespace nib {

// Replaces each entry `dir/*` by the jars in that directory. One that matches nothing is left as it is.
std::string expandWildcards(std::string_view classPath);

}  // namespace nib
