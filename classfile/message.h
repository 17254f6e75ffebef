// Builds the messages of this layer's errors.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "classfile/result.h"

// Returns the error of a Status or a Result from the calling function, if there is one.
#define RETURN_IF_ERROR(expression)                                  \
  do {                                                               \
    if (const auto& outcome = (expression); !outcome) [[unlikely]] { \
      return outcome.error();                                        \
    }                                                                \
  } while (false)

namespace nib::classfile {

inline void appendPart(std::string& text, std::string_view part) { text += part; }
inline void appendPart(std::string& text, int64_t part) { text += std::to_string(part); }

// Joins texts and integers.
template <typename... Parts>
[[gnu::cold, gnu::noinline]] std::string concatenate(const Parts&... parts) {
  std::string text;
  (appendPart(text, parts), ...);
  return text;
}

inline std::string withDots(std::string_view internalName) {
  std::string name(internalName);
  std::ranges::replace(name, '/', '.');
  return name;
}

}  // namespace nib::classfile
