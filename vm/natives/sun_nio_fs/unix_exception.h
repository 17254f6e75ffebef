// sun.nio.fs reports a failed system call by a UnixException that carries its errno.
#pragma once

#include <cerrno>
#include <type_traits>
#include <utility>

#include "vm/support/result.h"

namespace nib {

Thrown raiseUnixException(int error = errno);

// The result of a call that fails with -1 or null, as the Java value: a pointer becomes a long.
template <class T>
auto unixResult(T result) {
  if constexpr (std::is_pointer_v<T>) {
    return result == nullptr ? raiseUnixException() : Result<int64_t>(reinterpret_cast<int64_t>(result));
  } else {
    return result == -1 ? raiseUnixException() : Result<int32_t>(static_cast<int32_t>(result));
  }
}

// A native that is one C function: `SystemCall<mkdir, const char*, mode_t>::run`. Java passes pointers and
// 64-bit values as longs, and all else as ints.
template <auto kFunction, class... Parameters>
struct SystemCall {
  using Value = decltype(unixResult(kFunction(std::declval<Parameters>()...)));

  // NOLINTNEXTLINE(bugprone-sizeof-expression): the size of a pointer is what is meant.
  static Value run(std::conditional_t<sizeof(Parameters) == 8, int64_t, int32_t>... arguments) {
    return unixResult(kFunction(convert<Parameters>(arguments)...));
  }

  template <class T>
  static T convert(int64_t argument) {
    if constexpr (std::is_pointer_v<T>) {
      return reinterpret_cast<T>(argument);
    } else {
      return static_cast<T>(argument);
    }
  }
};

}  // namespace nib
