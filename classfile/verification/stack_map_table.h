// A method's StackMapTable (JVMS 4.7.4), expanded into whole frames.
#pragma once

#include "classfile/verification/type_machine.h"

namespace nib::classfile {

class StackMapTable {
 public:
  // A part of the table's storage. Frames share their locals where they can.
  struct Range {
    uint32_t begin = 0;
    uint32_t size = 0;
  };

  struct Frame {
    uint32_t offset = 0;
    Range locals;
    Range stack;
    bool thisIsUninitialized = false;
  };

  // A malformed table fails the method's verdict.
  StackMapTable(const MethodUnderTest& method, const TypeState& onEntry);

  std::span<const Frame> frames() const { return frames_; }  // by rising offset
  const Frame* find(uint32_t offset) const;

  std::span<const Type> localsOf(const Frame& frame) const {
    return std::span(locals_).subspan(frame.locals.begin, frame.locals.size);
  }
  std::span<const Type> stackOf(const Frame& frame) const {
    return std::span(stacks_).subspan(frame.stack.begin, frame.stack.size);
  }

 private:
  uint32_t readFrame(Frame& frame);
  void chopLocals(Frame& frame, uint32_t count);
  void appendLocals(Frame& frame, uint32_t count);
  void readTypes(Frame& frame, uint32_t count, std::vector<Type>& storage, Range& range, uint32_t limit);
  Type readType();
  void malformed(std::string_view problem);
  void undecodable(std::string_view problem);

  const MethodUnderTest& method_;
  Reader reader_;
  std::vector<Frame> frames_;
  std::vector<Type> locals_;
  std::vector<Type> stacks_;
};

}  // namespace nib::classfile
