// The outcome of verifying a class, as it takes shape.
//
// The first failure sticks. Checks go on with harmless values after it, and the loops over instructions stop
// at their next turn, so that no rule has to pass an error along.
#pragma once

#include "classfile/message.h"
#include "classfile/parser.h"

namespace nib::classfile {

class Verdict {
 public:
  explicit Verdict(std::string_view className) : className_(className) {}

  // Where a failure would be.
  void enterMethod(const Member& method, Bytes code) {
    method_ = &method;
    code_ = code;
    offset_ = 0;
    storedWords_ = 0;
  }
  void moveTo(uint32_t offset) { offset_ = offset; }

  bool failed() const { return error_.has_value(); }
  Status status() const { return failed() ? Status(*error_) : Status(); }

  // A VerifyError. The problem is HotSpot's first line, and the parts of the reason are optional.
  template <typename... Parts>
  [[gnu::cold, gnu::noinline]] void reject(std::string_view problem, const Parts&... reason) {
    if (!failed()) {
      fail(ErrorKind::kVerifyError, problem, concatenate(reason...));
    }
  }

  [[gnu::cold]] void fail(ErrorKind kind, std::string_view problem, std::string_view reason = {});

  // A failure that verifying by inference cannot put right.
  [[gnu::cold]] void failForGood(ErrorKind kind, std::string_view problem) {
    isFinal_ = isFinal_ || !failed();
    fail(kind, problem);
  }
  bool isFinal() const { return isFinal_; }

  // Accounts for time and memory, against the limits in verifier.h. False once anything has failed.
  bool spend(size_t steps);
  bool store(size_t words);

 private:
  std::string_view className_;
  const Member* method_ = nullptr;
  Bytes code_;
  uint32_t offset_ = 0;
  size_t steps_ = 0;
  size_t storedWords_ = 0;
  std::optional<Error> error_;
  bool isFinal_ = false;
};

}  // namespace nib::classfile
