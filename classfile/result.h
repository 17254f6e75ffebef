// How this layer reports a failure.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

namespace nib::classfile {

enum class ErrorKind : uint8_t {
  kClassFormatError,
  kUnsupportedClassVersionError,
  kNoClassDefFoundError,
  kVerifyError,
  kLinkageError,
  kNotFound,          // no such file or entry
  kIoError,           // a file is unreadable, damaged or too large
  kPendingException,  // a ClassHierarchy failed to load a class, and knows why
};

struct Error {
  ErrorKind kind;
  std::string message;  // quotes names in modified UTF-8, as the class has them

  // The Java class to throw, such as "java/lang/VerifyError".
  const char* exceptionClass() const;
};

template <typename T>
class [[nodiscard]] Result {
 public:
  Result(T value) : value_(std::move(value)) {}
  Result(Error error) : error_(std::move(error)) {}

  explicit operator bool() const { return value_.has_value(); }
  T& operator*() { return *value_; }
  const T& operator*() const { return *value_; }
  T* operator->() { return &*value_; }
  const T* operator->() const { return &*value_; }
  const Error& error() const { return error_; }

 private:
  std::optional<T> value_;
  Error error_{};
};

class [[nodiscard]] Status {
 public:
  Status() = default;
  Status(Error error) : error_(std::move(error)) {}

  explicit operator bool() const { return !error_.has_value(); }
  const Error& error() const { return *error_; }

 private:
  std::optional<Error> error_;
};

}  // namespace nib::classfile
