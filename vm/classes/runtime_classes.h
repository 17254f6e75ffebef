// The classes of runtime-java/, which the build compiles into the executable.
#pragma once

#include <span>
#include <string_view>

namespace nib {

struct RuntimeClass {
  std::string_view name;
  std::string_view bytes;
};

std::span<const RuntimeClass> runtimeClasses();

}  // namespace nib
