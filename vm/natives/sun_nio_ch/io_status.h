// sun.nio.ch.IOStatus: the negative results by which a native tells a channel why nothing happened.
#pragma once

#include <sys/types.h>

#include "vm/io/java_values.h"

namespace nib::io_status {

inline constexpr int32_t kEndOfFile = -1;
inline constexpr int32_t kUnavailable = -2;
inline constexpr int32_t kInterrupted = -3;
inline constexpr int32_t kUnsupportedCase = -6;

using RaiseError = Thrown (*)(int error);

inline Thrown raiseIoError(int error) { return io::raiseErrno(errors::kIo, error); }

// The result of a system call as a count, a status or an exception.
template <class T = int32_t>
Result<T> of(ssize_t result, RaiseError raiseError = raiseIoError) {
  if (result >= 0) {
    return static_cast<T>(result);
  }
  if (errno == EAGAIN || errno == EINTR) {
    return errno == EAGAIN ? kUnavailable : kInterrupted;
  }
  return raiseError(errno);
}

template <class T = int32_t>
Result<T> ofRead(ssize_t result, RaiseError raiseError = raiseIoError) {
  return result == 0 ? Result<T>(kEndOfFile) : of<T>(result, raiseError);
}

// For a native that returns a constant of the C library.
template <auto kValue>
int32_t constant() {
  return static_cast<int32_t>(kValue);
}

}  // namespace nib::io_status
