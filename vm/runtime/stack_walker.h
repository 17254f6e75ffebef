// Walks a thread's Java frames from the newest. An inlined call counts as a frame, and so does a native
// method.
//
//   for (StackWalker frame(currentThread()); frame.next();) { ... frame.method() ... }
//
// A walker holds no references, so it stays valid, and can be copied, while the frames that it has yet to
// visit last.
#pragma once

#include "vm/interpreter/code.h"
#include "vm/threads/java_thread.h"

namespace nib {

class StackWalker {
 public:
  explicit StackWalker(const JavaThread& thread) : next_(thread.top) {}

  // Moves to the next older frame; false if there is none.
  bool next() {
    if (inlined_ != nullptr) {
      bytecodeOffset_ = inlined_->callOffset;
      enterScope(inlined_->caller);
      return true;
    }
    return nextPhysical();
  }

  Method* method() const { return method_; }

  // 0 in a native method.
  uint16_t bytecodeOffset() const { return bytecodeOffset_; }

  // The frame on the stack that holds this one.
  Frame physicalFrame() const { return frame_; }
  bool isInlined() const { return inlined_ != nullptr; }

 private:
  bool nextPhysical();

  void enterScope(uint16_t scope) {
    inlined_ = scope == 0 ? nullptr : &code_->inlinedCalls[scope - 1];
    method_ = scope == 0 ? frame_.method() : inlined_->method;
  }

  Frame next_;
  Frame frame_{};
  const Code* code_ = nullptr;
  const InlinedCall* inlined_ = nullptr;
  Method* method_ = nullptr;
  uint16_t bytecodeOffset_ = 0;
};

}  // namespace nib
