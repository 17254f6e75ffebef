// Ends the process on a condition that no Java exception can report.
#pragma once

#include <fmt/core.h>

namespace nib {

[[noreturn]] void fatalFormatted(fmt::string_view format, fmt::format_args arguments);

// Prints "nib: <message>" and exits with status 1.
template <class... Arguments>
[[noreturn]] void fatal(fmt::format_string<const Arguments&...> format, const Arguments&... arguments) {
  fatalFormatted(format, fmt::make_format_args(arguments...));
}

}  // namespace nib
