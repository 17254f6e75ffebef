// What the I/O natives share in passing between Java and the C library: descriptors, byte arrays, text in the
// platform's encoding, and exceptions for errno.
#pragma once

#include <cerrno>
#include <span>
#include <string>
#include <string_view>

#include "vm/heap/handle.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/known.h"

namespace nib::io {

// FileDescriptor.fd
extern constinit InstanceField<int32_t> descriptorNumber;

inline int fdOf(Ref descriptor) { return descriptorNumber.get(descriptor); }

// The native memory that Java names by a long.
template <class T = char>
T* pointer(int64_t address) {
  return reinterpret_cast<T*>(address);
}

inline int64_t addressOf(const void* memory) { return reinterpret_cast<int64_t>(memory); }

// The source must not lie in the heap.
Result<Ref> newBytes(std::string_view bytes);
Result<Ref> newInts(std::span<const int32_t> values);

// A copy of a byte[].
std::string bytesOf(Ref array);

// Throws NullPointerException or IndexOutOfBoundsException.
Status checkRange(Ref array, int32_t offset, int32_t length);

// Text in sun.jnu.encoding, the encoding of file names. A null string throws NullPointerException.
Result<std::string> toPlatform(Ref string);
Result<Ref> fromPlatform(std::string_view text);

// Asks no security manager.
Result<Ref> systemProperty(const char* name, const char* fallback);

// The message is strerror's.
Thrown raiseErrno(ErrorType type = errors::kIo, int error = errno);

// The result of a system call, or an exception if it is negative.
template <class T>
Result<T> checked(T result, ErrorType type = errors::kIo) {
  if (result < 0) {
    return raiseErrno(type);
  }
  return result;
}

}  // namespace nib::io
