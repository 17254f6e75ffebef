#include "vm/races/instrumentation.h"

#include "vm/classes/linking.h"
#include "vm/classes/resolution.h"
#include "vm/interpreter/mode.h"
#include "vm/interpreter/quickening.h"
#include "vm/threads/locking.h"
#include "vm/translator/flow.h"

namespace nib::races {
namespace {

using classfile::Opcode;

constinit bool accessesAreStepped = false;

bool namesField(Opcode opcode) { return isBetween(opcode, Opcode::kGetstatic, Opcode::kPutfield); }
bool isCall(Opcode opcode) { return isBetween(opcode, Opcode::kInvokevirtual, Opcode::kInvokedynamic); }
bool writesField(Opcode opcode) { return opcode == Opcode::kPutstatic || opcode == Opcode::kPutfield; }

char elementTypeOf(Opcode opcode) {
  return "IJFDLBCS"[opcode - (opcode >= Opcode::kIastore ? Opcode::kIastore : Opcode::kIaload)];
}

bool needsObserve(const Method* method, classfile::Bytes bytecode, uint32_t offset) {
  const Opcode opcode = classfile::opcodeAt(bytecode, offset);
  if (isCall(opcode)) {
    return opcode != Opcode::kInvokedynamic &&
           isObservedCall(*method, translator::poolIndexAt(bytecode, offset));
  }
  if (!namesField(opcode)) {
    return treatmentOfElement(*method, elementTypeOf(opcode) == 'L') != Treatment::kIgnored;
  }
  const Field* field = resolvedFieldAt(*method, bytecode, offset);
  return field == nullptr || treatmentOfField(*method, *field, writesField(opcode)) != Treatment::kIgnored;
}

Status bindFieldObserver(const Method& method, Opcode opcode, uint16_t index, Instruction& observe) {
  const Field* field = TRY(resolveField(method.owner, index));
  const bool isStatic = opcode <= Opcode::kPutstatic;
  if (field->flags.isStatic() != isStatic) {
    observe.handler = skippingHandler();  // The access will throw.
    return {};
  }
  if (isStatic) {
    TRY(initialize(field->owner));
  }
  observe.constant = field->offset;
  mirrorOperand(&observe) = field->owner->mirror.bits();
  observe.handler = accessHandler(treatmentOfField(method, *field, writesField(opcode)),
                                  isStatic ? Storage::kStatic : Storage::kField, sizeShiftOf(field->type) < 2,
                                  writesField(opcode), accessesAreStepped);
  return {};
}

Status bind(const Method& method, classfile::Bytes bytecode, uint32_t offset, Instruction& observe) {
  const Opcode opcode = classfile::opcodeAt(bytecode, offset);
  if (namesField(opcode)) {
    return bindFieldObserver(method, opcode, translator::poolIndexAt(bytecode, offset), observe);
  }
  if (isCall(opcode)) {
    bindObservedCall(method, translator::poolIndexAt(bytecode, offset), observe);
    observe.handler = callHandler();
  } else {
    const char type = elementTypeOf(opcode);
    observe.constant = sizeShiftOf(type);
    observe.handler = accessHandler(treatmentOfElement(method, type == 'L'), Storage::kElement,
                                    observe.constant < 2, opcode >= Opcode::kIastore, accessesAreStepped);
  }
  return {};
}

Continuation bindObserver(Pc pc, Slot* registers) {
  stopAt(pc, registers);
  const auto [method, offset] = siteOf(pc, registers);
  if (bind(*method, method->bytecode().bytecode, offset, const_cast<Instruction&>(*pc)).failed()) {
    return unwind();
  }
  return {pc, registers};
}

bool bindsWithoutRunningCode(const Method& method, classfile::Bytes bytecode, uint32_t offset) {
  if (!namesField(classfile::opcodeAt(bytecode, offset))) {
    return true;
  }
  const Field* field = resolvedFieldAt(method, bytecode, offset);
  return field != nullptr && (!field->flags.isStatic() || field->owner->isInitialized());
}

}  // namespace

void instrumentMethods(bool isStepped) {
  accessesAreStepped = isStepped;
  InterpreterMode mode = interpreterMode();
  mode.locking = LockPaths::kObserved;
  mode.isObserved = needsObserve;
  mode.observe = bindObserver;
  mode.inlines = !isStepped;
  setInterpreterMode(mode);
}

const Field* resolvedFieldAt(const Method& method, classfile::Bytes bytecode, uint32_t offset) {
  if (!namesField(classfile::opcodeAt(bytecode, offset))) {
    return nullptr;
  }
  return fromShortAddress<const Field>(method.owner->resolved[translator::poolIndexAt(bytecode, offset)]);
}

Status bindObserversEarly(const Method& method) {
  const classfile::Bytes bytecode = method.bytecode().bytecode;
  for (Instruction& instruction : method.code->instructions) {
    const Position& position = method.code->positionOf(&instruction);
    if (instruction.handler == handlerOf(Operation::kObserve) && position.scope == 0 &&
        bindsWithoutRunningCode(method, bytecode, position.bytecodeOffset)) {
      TRY(bind(method, bytecode, position.bytecodeOffset, instruction));
    }
  }
  return {};
}

}  // namespace nib::races
