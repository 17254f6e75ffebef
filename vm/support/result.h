// The outcome of anything that can throw a Java exception. The exception itself waits in the current thread
// (see runtime/exceptions.h); a Result only says that there is one.
//
// A function that returns a Result may also run the collector and switch threads. One that returns anything
// else does neither, unless its comment says so.
#pragma once

#include <utility>

namespace nib {

// What raising an exception returns; it converts to a failed Result of any type.
struct [[nodiscard]] Thrown {};

template <class T>
class [[nodiscard]] Result {
 public:
  Result(T value) : value_(std::move(value)), succeeded_(true) {}
  Result(Thrown /*unused*/) : value_(), succeeded_(false) {}

  bool failed() const { return !succeeded_; }
  T value() && { return std::move(value_); }
  const T& value() const& { return value_; }

 private:
  T value_;
  bool succeeded_;
};

template <>
class [[nodiscard]] Result<void> {
 public:
  Result() = default;
  Result(Thrown /*unused*/) : succeeded_(false) {}

  bool failed() const { return !succeeded_; }
  void value() const {}

 private:
  bool succeeded_ = true;
};

// `return {};` is success.
using Status = Result<void>;

}  // namespace nib

// The value of a Result, or a return from the enclosing function if it failed.
#define TRY(...)                    \
  ({                                \
    auto triedResult = __VA_ARGS__; \
    if (triedResult.failed()) {     \
      return ::nib::Thrown{};       \
    }                               \
    std::move(triedResult).value(); \
  })
