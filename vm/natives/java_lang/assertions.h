// Which classes run with their assertions enabled.
#pragma once

#include <string_view>

namespace nib {

// Applies -ea, -da, -esa, -dsa or a long form of one, such as "-enableassertions:com.example...". False if
// the option is none of these.
bool addAssertionOption(std::string_view option);

}  // namespace nib
