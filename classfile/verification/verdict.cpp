#include "classfile/verification/verdict.h"

#include "classfile/opcodes.h"
#include "classfile/verifier.h"

namespace nib::classfile {

void Verdict::fail(ErrorKind kind, std::string_view problem, std::string_view reason) {
  if (failed()) {
    return;
  }
  std::string message(problem);
  if (method_ != nullptr) {
    const bool hasOpcode = offset_ < code_.size() && code_[offset_] < kOpcodeCount;
    message += concatenate("\nException Details:\n  Location:\n    ", className_, ".", method_->name,
                           method_->descriptor, " @", offset_, ": ",
                           hasOpcode ? kOpcodeInfo[code_[offset_]].name : "<invalid>", "\n");
  }
  if (!reason.empty()) {
    message += concatenate("  Reason:\n    ", reason, "\n");
  }
  error_ = Error{kind, std::move(message)};
}

bool Verdict::spend(size_t steps) {
  steps_ += steps;
  if (steps_ > kMostVerifierSteps) {
    reject("Class is too complex to verify", "It takes more than nib's limit of ", kMostVerifierSteps,
           " steps");
  }
  return !failed();
}

bool Verdict::store(size_t words) {
  storedWords_ += words;
  if (storedWords_ * sizeof(uint32_t) > kMostVerifierBytes) {
    reject("Method is too complex to verify", "Its frames take more than nib's limit of ",
           kMostVerifierBytes >> 20, " MiB");
  }
  return spend(words);
}

}  // namespace nib::classfile
