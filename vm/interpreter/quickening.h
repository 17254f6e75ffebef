// Instructions that name something in the constant pool. One starts out as Resolve. When it first runs, that
// resolves the name, makes the instruction's own checks, and rewrites itself. The method remembers that the
// instruction is "bound", so later translations emit the final form at once, and can tell what has never run.
#pragma once

#include "classfile/bytes.h"
#include "vm/interpreter/code.h"
#include "vm/interpreter/operations.h"

namespace nib {

inline bool isBound(const Method* method, uint32_t offset) {
  return method->boundOffsets != nullptr && (method->boundOffsets[offset / 8] >> (offset % 8) & 1) != 0;
}

// The operation for a resolved instruction. Fills in the operands other than registers.
Operation bindOperands(Method* method, classfile::Bytes bytecode, uint32_t offset, Instruction& operands);

void bindArrayClass(const Class* arrayClass, Instruction& operands);

// The bytecode that an instruction came from.
struct BytecodeSite {
  Method* method;
  uint16_t offset;
};

inline BytecodeSite siteOf(const Instruction* pc, Slot* registers) {
  Method* outermost = Frame{registers, pc}.method();
  const Code* code = codeContaining(outermost, pc);
  const Position& position = code->positionOf(pc);
  return {position.scope == 0 ? outermost : code->inlinedCalls[position.scope - 1].method,
          position.bytecodeOffset};
}

}  // namespace nib
