// The instructions that neither jump nor call.
#include <algorithm>
#include <cstring>

#include "classfile/descriptors.h"
#include "vm/classes/loader.h"
#include "vm/interpreter/mode.h"
#include "vm/interpreter/quickening.h"
#include "vm/jdk/restored_classes.h"
#include "vm/translator/scope.h"

namespace nib::translator {
namespace {

// In the order of the JVM's iadd, ladd, fadd and dadd.
constexpr std::array kAdditions{Operation::kIntAdd, Operation::kLongAdd, Operation::kFloatAdd,
                                Operation::kDoubleAdd};

// Each binary operation is followed by its form with a constant.
constexpr size_t distanceFromAdd(Operation operation) {
  return static_cast<size_t>(operation) - static_cast<size_t>(Operation::kIntAdd);
}

}  // namespace

Operation Scope::bindOrResolve(Instruction& operands) {
  if (isBound(method_, offset_)) {
    return bindOperands(method_, bytecode_, offset_, operands);
  }
  isBlockCold_ = true;  // It has never run.
  return Operation::kResolve;
}

void Scope::translateConstant(Opcode opcode) {
  const auto push = [this](auto value, char type) {
    state_.push(Operand::constant(Slot::of(value).bits, type == 'L'), type);
  };
  if (opcode == Opcode::kAconstNull) {
    push(Ref(), 'L');
  } else if (opcode <= Opcode::kIconst5) {
    push(static_cast<int32_t>(opcode - Opcode::kIconst0), 'I');
  } else if (opcode <= Opcode::kLconst1) {
    push(static_cast<int64_t>(opcode - Opcode::kLconst0), 'J');
  } else if (opcode <= Opcode::kFconst2) {
    push(static_cast<float>(opcode - Opcode::kFconst0), 'F');
  } else if (opcode <= Opcode::kDconst1) {
    push(static_cast<double>(opcode - Opcode::kDconst0), 'D');
  } else if (opcode == Opcode::kBipush) {
    push(static_cast<int8_t>(bytecode_[offset_ + 1]), 'I');
  } else if (opcode == Opcode::kSipush) {
    push(classfile::readS2(&bytecode_[offset_ + 1]), 'I');
  } else {
    const classfile::ConstantPool& pool = method_->owner->pool;
    const uint16_t index = poolIndexAt(bytecode_, offset_);
    const char type = typeOfConstant(pool, index);
    Instruction operands{};
    if (pool.tag(index) <= classfile::Tag::kDouble) {
      opcode == Opcode::kLdc2W ? push(pool.longValue(index), type) : push(pool.intValue(index), type);
    } else if (const Operation operation = bindOrResolve(operands); operation == Operation::kConstant) {
      push(operands.wide(), type);
    } else {
      state_.emit(operation).operands = operands;
      state_.popAndPushResult(state_.top(), type);
    }
  }
}

void Scope::translateUnary(Operation operation, uint32_t slot, char type) {
  const uint16_t first = state_.read(slot);
  state_.emit(operation).operands.first = first;
  state_.popAndPushResult(slot, type);
}

void Scope::translateBinary(Operation operation, char type, uint32_t left, uint32_t right) {
  const uint32_t result = left;
  if (state_[left].isConstant() && isCommutative(operation)) {
    std::swap(left, right);
  }
  Instruction operands{};
  operands.first = state_.read(left);
  if (state_[right].isConstant()) {
    // One handler fewer for superinstructions to know.
    const bool subtracts = operation == Operation::kIntSubtract;
    operands.setWide(subtracts ? -state_[right].bits : state_[right].bits);
    operation = subtracts ? Operation::kIntAddK : operation + 1;
  } else {
    operands.second = state_.read(right);
  }
  state_.emit(operation).operands = operands;
  state_.popAndPushResult(result, type);
}

void Scope::translateArithmetic(Opcode opcode) {
  const uint32_t left = state_.top() - infoOf(opcode).pops;
  const char type = infoOf(opcode).pushes == 2 ? 'J' : 'I';
  const uint32_t right = left + infoOf(opcode).pushes;
  if (opcode <= Opcode::kDrem) {
    const uint32_t distance = opcode - Opcode::kIadd;
    translateBinary(kAdditions[distance % 4] + size_t{distance} / 4 * 2, type, left, right);
  } else if (opcode <= Opcode::kDneg) {
    translateUnary(kAdditions[opcode - Opcode::kIneg] + distanceFromAdd(Operation::kIntNegate), left, type);
  } else if (opcode <= Opcode::kLxor) {
    const uint32_t distance = opcode - (opcode <= Opcode::kLushr ? Opcode::kIshl : Opcode::kIand);
    const Operation first = opcode <= Opcode::kLushr ? Operation::kIntShiftLeft : Operation::kIntAnd;
    translateBinary(kAdditions[distance % 2] + distanceFromAdd(first) + (distance & ~1U), type, left, right);
  } else if (opcode == Opcode::kIinc) {
    translateIncrement();
  } else if (opcode <= Opcode::kI2s) {
    translateUnary(Operation::kIntToLong + (opcode - Opcode::kI2l), left, type);
  } else if (!fuseComparison(opcode)) {
    Instruction operands{};
    operands.first = state_.read(left);
    operands.second = state_.read(left + infoOf(opcode).pops / 2);
    state_.emit(Operation::kLongCompare + (opcode - Opcode::kLcmp)).operands = operands;
    state_.popAndPushResult(left, 'I');
  }
}

void Scope::translateIncrement() {
  const bool isWide = static_cast<Opcode>(bytecode_[offset_]) == Opcode::kWide;
  const uint32_t local = base_ + flow_.localAt(offset_);
  state_.detachAliasesOf(local);
  Instruction& operands = state_.emit(Operation::kIntAddK).operands;
  operands.constant =
      isWide ? classfile::readS2(&bytecode_[offset_ + 4]) : static_cast<int8_t>(bytecode_[offset_ + 2]);
  operands.first = local;
  operands.result = local;
}

void Scope::emitAccess(Operation operation, const Instruction& operands) {
  if (isObservedAccess(method_, bytecode_, offset_)) {
    state_.emit(Operation::kObserve);
  }
  state_.emit(operation).operands = operands;
}

void Scope::translateElement(Opcode opcode) {
  const bool isStore = opcode >= Opcode::kIastore;
  const char type = "IJFDLZCS"[opcode - (isStore ? Opcode::kIastore : Opcode::kIaload)];
  const uint32_t array = state_.top() - infoOf(opcode).pops;
  Instruction operands{};
  operands.first = state_.read(array);
  operands.second = state_.read(array + 1);
  if (isStore) {
    operands.third = state_.read(array + 2);
    operands.constant = type == 'Z' ? shortAddress(primitiveArrayClass('Z')) : 0;
  }
  emitAccess(accessOperation(Operation::kGetElementByte, type, isStore), operands);
  state_.popAndPushResult(array, isStore ? 'V' : type);
}

// A static final primitive is a constant.
bool Scope::foldStaticField(char type) {
  if (!translation_.optimizes() || !isBound(method_, offset_)) {
    return false;
  }
  const Field* field = fromShortAddress<Field>(method_->owner->resolved[poolIndexAt(bytecode_, offset_)]);
  // Before version 53, any method of a class may write its final fields.
  if (type == 'L' || !field->flags.isFinal() || !field->owner->isInitialized() ||
      field->owner->majorVersion < 53 || hasRestoredStatics(field->owner)) {
    return false;
  }
  state_.push(Operand::constant(loadSlot(&field->owner->mirror.at<char>(field->offset), type).bits, false),
              type);
  return true;
}

void Scope::translateField(Opcode opcode) {
  const char type = classfile::basicType(descriptorAt(method_, bytecode_, offset_));
  const bool isPut = opcode == Opcode::kPutstatic || opcode == Opcode::kPutfield;
  const bool hasObject = opcode >= Opcode::kGetfield;
  const uint32_t value = state_.top() - (isPut ? classfile::slotCount(type) : 0);
  const uint32_t newTop = value - (hasObject ? 1 : 0);
  lastValueType_ = isPut ? '\0' : type;
  if (opcode == Opcode::kGetstatic && foldStaticField(type)) {
    return;
  }
  Instruction operands{};
  operands.first = hasObject ? state_.read(newTop) : 0;
  operands.third = isPut ? state_.read(value) : 0;
  const Operation operation = bindOrResolve(operands);
  emitAccess(operation, operands);
  if (hasObject) {
    state_.markNonNull(newTop);
  }
  state_.popAndPushResult(newTop, isPut ? 'V' : type);
}

void Scope::translateObject(Opcode opcode) {
  const uint32_t slot =
      state_.top() - (opcode == Opcode::kMultianewarray ? bytecode_[offset_ + 3] : infoOf(opcode).pops);
  Instruction operands{};
  Operation operation = Operation::kNewArray;
  switch (opcode) {
    case Opcode::kArraylength:
      translateUnary(Operation::kArrayLength, slot, 'I');
      return;
    case Opcode::kMonitorenter:
    case Opcode::kMonitorexit:
      translateUnary(opcode == Opcode::kMonitorenter ? enterOperation() : exitOperation(), slot, 'V');
      return;
    case Opcode::kNewarray:
      bindArrayClass(primitiveArrayClass(classfile::newarrayElementType(bytecode_[offset_ + 1])), operands);
      break;
    case Opcode::kMultianewarray:
      state_.sendHome(slot);
      operands.second = state_.top() - slot;
      [[fallthrough]];
    default:
      operation = bindOrResolve(operands);
  }
  if (operation == Operation::kInstanceOf && fuseTypeTest(operands.constant)) {
    return;
  }
  const bool isTest = opcode == Opcode::kCheckcast || opcode == Opcode::kInstanceof;
  const bool isNonNull = !isTest || (opcode == Opcode::kCheckcast && state_.isNonNull(slot));
  operands.first = opcode == Opcode::kNew ? 0 : state_.read(slot);
  state_.emit(operation).operands = operands;
  state_.popAndPushResult(slot, opcode == Opcode::kInstanceof ? 'I' : 'L');
  state_[slot].isNonNull = isNonNull;
  lastValueType_ = opcode == Opcode::kInstanceof ? 'Z' : '\0';
}

void Scope::translateInstruction(Opcode opcode) {
  const bool isControl = isBetween(opcode, Opcode::kIfeq, Opcode::kReturn) || opcode == Opcode::kAthrow ||
                         opcode >= Opcode::kIfnull;
  if (isControl) {
    lastValueType_ = opcode == Opcode::kIreturn ? lastValueType_ : '\0';
    translateControl(opcode);
    return;
  }
  lastValueType_ = 0;
  const classfile::OpcodeInfo& info = infoOf(opcode);
  if (opcode == Opcode::kNop) {
    return;
  }
  if (opcode <= Opcode::kLdc2W) {
    translateConstant(opcode);
  } else if (opcode <= Opcode::kAload3) {
    state_.pushCopyOf(base_ + flow_.localAt(offset_), typeOfLocalAccess(opcode));
  } else if (isBetween(opcode, Opcode::kIstore, Opcode::kAstore3)) {
    state_.store(base_ + flow_.localAt(offset_), typeOfLocalAccess(opcode));
  } else if (opcode <= Opcode::kSastore) {
    translateElement(opcode);
  } else if (opcode <= Opcode::kPop2) {
    state_.popTo(state_.top() - info.pops);
    state_.writers.clear();
  } else if (opcode <= Opcode::kDup2X2) {
    state_.duplicate(info.pushes - info.pops, info.pops);
  } else if (opcode == Opcode::kSwap) {
    state_.duplicate(1, 2);
    state_.popTo(state_.top() - 1);
  } else if (opcode <= Opcode::kDcmpg) {
    translateArithmetic(opcode);
  } else if (opcode <= Opcode::kPutfield) {
    translateField(opcode);
  } else if (opcode <= Opcode::kInvokedynamic) {
    translateCall(opcode);
  } else {
    translateObject(opcode);
  }
}

}  // namespace nib::translator
