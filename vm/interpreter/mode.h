// The choices that are built into translated code, so that a plain run pays nothing for the others.
#pragma once

#include "vm/classes/class.h"
#include "vm/interpreter/operations.h"

namespace nib {

enum class LockPaths : uint8_t;  // see vm/threads/locking.h

class Continuation;

struct InterpreterMode {
  LockPaths locking{};

  // Asked about each field access, element access and call. If it says yes, an Observe instruction comes
  // first.
  bool (*isObserved)(const Method* method, std::span<const uint8_t> bytecode, uint32_t offset) = nullptr;

  // Runs an Observe, whose operands are those of the instruction after it. It may give it another handler.
  Continuation (*observe)(const Instruction* pc, Slot* registers) = nullptr;

  // Without inlining, the number of polls does not depend on which methods have become hot.
  bool inlines = true;

  bool operator==(const InterpreterMode&) const = default;
};

// If the mode differs, methods are translated again at their next call. Frames that are running keep their
// code.
void setInterpreterMode(const InterpreterMode& mode);
const InterpreterMode& interpreterMode();

// For the translator.
Operation enterOperation();
Operation exitOperation();
bool isObservedAccess(const Method* method, std::span<const uint8_t> bytecode, uint32_t offset);

}  // namespace nib
