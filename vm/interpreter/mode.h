// The choices that are built into translated code, so that a plain run pays nothing for the others.
#pragma once

#include "vm/classes/class.h"
#include "vm/interpreter/operations.h"
#include "vm/support/result.h"

namespace nib {

enum class LockPaths : uint8_t;  // see vm/threads/locking.h

// A field or an array element that the current thread is about to read or write.
struct Access {
  Ref object;          // for a static field, the mirror that holds it
  uint32_t offset;     // in bytes; of an element, its index
  const Field* field;  // null for an element
  bool isWrite;
  const Method* method;
  uint16_t bytecodeOffset;
};

struct InterpreterMode {
  LockPaths locking{};

  // Called before each access that will succeed. It may switch threads.
  Status (*observeAccess)(const Access& access) = nullptr;

  // Lets translation leave out the accesses that are of no interest. `field` is null for an element.
  bool (*wantsAccess)(const Method* method, const Field* field) = nullptr;
};

// If the mode differs, methods are translated again at their next call. Frames that are running keep their code.
void setInterpreterMode(const InterpreterMode& mode);
const InterpreterMode& interpreterMode();

// For the translator.
Operation enterOperation();
Operation exitOperation();
bool isObservedAccess(const Method* method, std::span<const uint8_t> bytecode, uint32_t offset);

}  // namespace nib
