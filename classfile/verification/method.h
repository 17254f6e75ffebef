// A method under verification, and the passes over it.
#pragma once

#include "classfile/opcodes.h"
#include "classfile/verification/type_system.h"

namespace nib::classfile {

// What checkStaticConstraints notes about an offset in the code.
enum OffsetMark : uint8_t {
  kStartsInstruction = 1,
  kIsJumpTarget = 2,  // of a branch, a switch or a handler
  kStartsTryBlock = 4,
};

struct MethodUnderTest {
  const ClassFile& file;
  const ConstantPool pool;
  const Member& member;
  const Code code;
  TypeSystem& types;
  Verdict& verdict;
  std::vector<uint8_t> marks = {};  // by offset

  Opcode opcode(uint32_t offset) const { return opcodeAt(code.bytecode, offset); }
  uint16_t indexOperand(uint32_t offset) const { return readU2(&code.bytecode[offset + 1]); }
  bool startsInstruction(uint32_t offset) const {
    return offset < code.bytecode.size() && (marks[offset] & kStartsInstruction) != 0;
  }

  Type caughtType(const ExceptionHandler& handler) const {
    return handler.catchType == 0 ? types.named("java/lang/Throwable") : types.classAt(handler.catchType);
  }

  // Visits the targets of a branch or a switch; other instructions have none.
  template <typename Visit>
  void forEachTarget(uint32_t offset, Visit visit) const {
    const auto instruction = static_cast<Opcode>(code.bytecode[offset]);
    if (isBranch(instruction)) {
      visit(branchTarget(code.bytecode, offset));
    } else if (isSwitch(instruction)) {
      const SwitchTable table(code.bytecode, offset);
      visit(table.defaultTarget());
      for (uint32_t position = 0; position < table.size() && !verdict.failed(); ++position) {
        visit(table.target(position));
      }
    }
  }

  // Visits the handlers whose ranges hold an offset.
  template <typename Visit>
  void forEachHandler(uint32_t offset, Visit visit) const {
    for (size_t position = 0; position < code.handlerCount && verdict.spend(1); ++position) {
      const ExceptionHandler handler = code.handler(position);
      if (offset >= handler.start && offset < handler.end) {
        visit(handler);
      }
    }
  }
};

constexpr bool isSubroutineCall(Opcode opcode) { return opcode == Opcode::kJsr || opcode == Opcode::kJsrW; }

// The descriptor letter of what a load or a store moves, with 'L' for references; 0 for other instructions.
constexpr char localAccessType(Opcode opcode, Opcode withOperand, Opcode withoutOperand) {
  if (opcode - withOperand < 5) {
    return "IJFDL"[opcode - withOperand];
  }
  return opcode - withoutOperand < 20 ? "IJFDL"[(opcode - withoutOperand) / 4] : '\0';
}
constexpr char loadedType(Opcode opcode) { return localAccessType(opcode, Opcode::kIload, Opcode::kIload0); }
constexpr char storedType(Opcode opcode) {
  return localAccessType(opcode, Opcode::kIstore, Opcode::kIstore0);
}

// JVMS 4.9.1. It fills in the marks, and the other passes need it to have succeeded.
void checkStaticConstraints(MethodUnderTest& method);

// JVMS 4.10.1
void checkTypesByStackMaps(const MethodUnderTest& method);

// JVMS 4.10.2
void checkTypesByInference(const MethodUnderTest& method);
std::vector<SubroutineExit> inferSubroutineExits(const MethodUnderTest& method);

}  // namespace nib::classfile
