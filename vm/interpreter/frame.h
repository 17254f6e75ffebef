// A Java frame. The stack grows upward, and each register is a Slot at a fixed distance from the frame
// pointer.
//
//     ... caller's registers | header | locals, arguments first | lock | operand stack, inlined calls ...
//                                     ^ frame pointer
//
// `lock` holds the object whose monitor a synchronized method entered, unless local 0 does. A call from C++
// is marked by a frame with no method and one register, for the result.
#pragma once

#include <cstdint>

#include "vm/runtime/slot.h"

namespace nib {

struct Instruction;
struct Method;

namespace heap {
class RootVisitor;
}

struct FrameHeader {
  Slot* callerRegisters;
  uint32_t returnAddress;  // the Instruction after the call
  uint32_t method;         // or, if it is odd, a tag
};

// The race detector tags a frame with the chain of calls that led to it. A tag is 1 plus the distance from
// here to a record that starts with the method.
inline constinit const std::byte* taggedCalls = nullptr;

inline constexpr size_t kFrameHeaderSlots = sizeof(FrameHeader) / sizeof(Slot);

inline FrameHeader& headerOf(Slot* registers) { return reinterpret_cast<FrameHeader*>(registers)[-1]; }

// A frame that is not running, and the place where it stopped.
struct Frame {
  Slot* registers;  // null below the oldest frame

  // Just after the instruction in progress. Null if the method has not started or is native: then its
  // arguments are all that is live.
  const Instruction* resumeAt;

  Method* method() const {
    const uint32_t word = headerOf(registers).method;
    return fromShortAddress<Method>(
        word % 2 == 0 ? word : *reinterpret_cast<const uint32_t*>(taggedCalls + word - 1));
  }
  Frame caller() const {
    const FrameHeader& header = headerOf(registers);
    return {header.callerRegisters, fromShortAddress<const Instruction>(header.returnAddress)};
  }

  // The first slot above the frame.
  Slot* end() const;
};

// Visits the references in this frame and all older ones.
void visitFrames(Frame top, heap::RootVisitor& visit);

}  // namespace nib
