#include "vm/support/fatal.h"

#include <unistd.h>

#include <cstdio>

namespace nib {

void fatalFormatted(fmt::string_view format, fmt::format_args arguments) {
  std::fprintf(stderr, "nib: %s\n", fmt::vformat(format, arguments).c_str());
  _exit(1);
}

}  // namespace nib
