#include "vm/runtime/stack_walker.h"

namespace nib {

bool StackWalker::nextPhysical() {
  while (next_.registers != nullptr && next_.method() == nullptr) {
    next_ = next_.caller();
  }
  if (next_.registers == nullptr) {
    return false;
  }
  frame_ = std::exchange(next_, next_.caller());
  Position position{};
  if (frame_.resumeAt != nullptr) {
    code_ = codeContaining(frame_.method(), frame_.resumeAt - 1);
    position = code_->positionOf(frame_.resumeAt - 1);
  }
  bytecodeOffset_ = position.bytecodeOffset;
  enterScope(position.scope);
  return true;
}

}  // namespace nib
