#include "vm/interpreter/mode.h"

#include "vm/classes/loader.h"
#include "vm/interpreter/slow_paths.h"
#include "vm/interpreter/stubs.h"

namespace nib {
namespace {

NIB_IMAGE_STATE InterpreterMode currentMode;

}  // namespace

void setInterpreterMode(const InterpreterMode& mode) {
  const bool changesCode = mode != currentMode;
  currentMode = mode;
  for (const Class* klass : changesCode ? allClasses() : std::span<Class* const>()) {
    for (Method& method : klass->methods) {
      if (method.code != nullptr) {
        method.entry = shortAddress(&stubs().translate);
        method.code->isStale = true;
      }
    }
  }
}

const InterpreterMode& interpreterMode() { return currentMode; }

Operation enterOperation() { return Operation::kEnterTable + static_cast<size_t>(currentMode.locking) * 2; }

Operation exitOperation() { return enterOperation() + 1; }

bool isObservedAccess(const Method* method, std::span<const uint8_t> bytecode, uint32_t offset) {
  return currentMode.isObserved != nullptr && currentMode.isObserved(method, bytecode, offset);
}

Continuation observeAccess(Pc pc, Slot* registers) { return currentMode.observe(pc, registers); }

}  // namespace nib
