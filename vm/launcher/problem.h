// How the launcher's parsers fail, before there is a VM to throw exceptions in.
#pragma once

#include <string>

namespace nib {

// A message for the user, or nothing if all went well: `if (Problem problem = step()) { return problem; }`
struct [[nodiscard]] Problem {
  std::string message;

  explicit operator bool() const { return !message.empty(); }
};

}  // namespace nib
