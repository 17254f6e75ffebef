#include "vm/interpreter/mode.h"

#include "vm/classes/linking.h"
#include "vm/classes/loader.h"
#include "vm/classes/resolution.h"
#include "vm/interpreter/quickening.h"
#include "vm/interpreter/slow_paths.h"
#include "vm/interpreter/stubs.h"
#include "vm/translator/flow.h"

namespace nib {
namespace {

using classfile::Opcode;

NIB_IMAGE_STATE InterpreterMode currentMode;

bool isFieldAccess(Opcode opcode) { return isBetween(opcode, Opcode::kGetstatic, Opcode::kPutfield); }

}  // namespace

void setInterpreterMode(const InterpreterMode& mode) {
  const bool changesCode = mode.locking != currentMode.locking || mode.wantsAccess != currentMode.wantsAccess ||
                           (mode.observeAccess == nullptr) != (currentMode.observeAccess == nullptr);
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
  if (currentMode.observeAccess == nullptr || currentMode.wantsAccess == nullptr) {
    return currentMode.observeAccess != nullptr;
  }
  if (!isFieldAccess(classfile::opcodeAt(bytecode, offset))) {
    return currentMode.wantsAccess(method, nullptr);
  }
  const auto* field = fromShortAddress<Field>(method->owner->resolved[translator::poolIndexAt(bytecode, offset)]);
  return field == nullptr || currentMode.wantsAccess(method, field);
}

// `constant` holds the bytes of the bytecode instruction, and the operands are those of the next instruction.
Continuation observeAccess(Pc pc, Slot* registers) {
  stopAt(pc, registers);
  const Pc next = pc + 1;
  const BytecodeSite site = siteOf(pc, registers);
  const auto* bytecode = reinterpret_cast<const uint8_t*>(&pc->constant);
  const auto opcode = static_cast<Opcode>(*bytecode);
  Access access{{}, 0, nullptr, false, site.method, site.offset};
  if (isFieldAccess(opcode)) {
    const Result<Field*> field = resolveField(site.method->owner, classfile::readU2(bytecode + 1));
    if (field.failed() || (opcode <= Opcode::kPutstatic && initialize(field.value()->owner).failed())) {
      return unwind();
    }
    access.field = field.value();
    access.object = opcode <= Opcode::kPutstatic ? access.field->owner->mirror : registers[next->first].as<Ref>();
    access.offset = access.field->offset;
    access.isWrite = opcode == Opcode::kPutstatic || opcode == Opcode::kPutfield;
  } else {
    access.object = registers[next->first].as<Ref>();
    access.offset = registers[next->second].as<uint32_t>();
    access.isWrite = opcode >= Opcode::kIastore;
  }
  const bool willSucceed =
      access.object && (access.field != nullptr || access.offset < static_cast<uint32_t>(access.object.length()));
  const bool isWanted = currentMode.observeAccess != nullptr &&
                        (currentMode.wantsAccess == nullptr || currentMode.wantsAccess(site.method, access.field));
  if (willSucceed && isWanted && currentMode.observeAccess(access).failed()) {
    return unwind();
  }
  return {next, registers};
}

}  // namespace nib
