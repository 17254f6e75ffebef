// Blocks, branches, and the way into and out of a method.
#include <algorithm>

#include "classfile/descriptors.h"
#include "vm/interpreter/mode.h"
#include "vm/translator/scope.h"

namespace nib::translator {
namespace {

// A larger frame could reach past the guard page without touching it.
constexpr uint32_t kLargestUncheckedFrame = 200;

// The six tests in the order of ifeq to ifle.
enum Test : uint8_t { kEqual, kNotEqual, kLess, kNotLess, kGreater, kNotGreater, kTestCount };

// The test that gives the same answer with its operands exchanged.
constexpr std::array<uint8_t, kTestCount> kMirroredTests{kEqual,      kNotEqual, kGreater,
                                                         kNotGreater, kLess,     kNotLess};

bool holds(size_t test, int64_t left, int64_t right) {
  const std::array<bool, 3> answers{left == right, (left < right), (left > right)};
  return answers[test / 2] != (test % 2 == 1);
}

}  // namespace

Scope::Scope(Translation& translation, Method* method, Flow& flow, uint32_t base, const Scope* caller)
    : translation_(translation),
      state_(translation.state),
      method_(method),
      flow_(flow),
      bytecode_(flow.bytecode()),
      caller_(caller),
      base_(base),
      stackBase_(base + flow.localCount()),
      firstLabel_(translation.assembly.newLabels(flow.order().size())),
      isJumpedTo_(flow.order().size()) {}

void Scope::translateMethod() {
  const bool isStatic = method_->flags.isStatic();
  const bool keepsReceiver = !isStatic && !flow_.storesToLocalZero();
  if (keepsReceiver) {
    fixedArguments_.push_back({Operand::Kind::kHome, true, true});
  }
  if (method_->flags.isSynchronized() && !keepsReceiver) {
    lockRegister_ = stackBase_++;
  }
  for (uint32_t slot = 0; slot < method_->argumentSlots; ++slot) {
    state_.push(Operand::atHome(false));
  }
  uint32_t slot = isStatic ? 0 : 1;
  if (!isStatic) {
    state_[0].isReference = true;
  }
  for (const std::string_view type : classfile::Parameters(method_->descriptor)) {
    state_[slot].isReference = classfile::basicType(type) == 'L';
    slot += classfile::slotCount(type[0]);
  }

  if (method_->intrinsic != 0) {
    state_.emit(Operation::kTryIntrinsic);
  }
  if (stackBase_ + method_->bytecode().maxStack > kLargestUncheckedFrame) {
    state_.emit(Operation::kCheckStack);
  }
  while (state_.top() < stackBase_) {
    state_.push({});
  }
  if (method_->flags.isSynchronized()) {
    if (!keepsReceiver) {
      isStatic ? state_.push(Operand::constant(method_->owner->mirror.bits(), true))
               : state_.pushCopyOf(0, 'L');
      state_.store(lockRegister_, 'L');
    }
    state_.emit(enterOperation()).operands.first = lockRegister_;
  }
  translation_.assembly.prologueLength = translation_.assembly.code.size();
  translateBlocks();
}

void Scope::translateBlocks() {
  isJumpedTo_[0] = true;
  for (const BlockIndex index : flow_.order()) {
    const Block& block = flow_.block(index);
    if (isJumpedTo_[index] || block.isHandler || block.isLoopHeader) {
      translateBlock(index);
    }
  }
}

void Scope::enterBlock(BlockIndex index) {
  block_ = index;
  state_.block = caller_ == nullptr ? index : state_.block;
  state_.bind(firstLabel_ + index);
  state_.popTo(base_);
  for (const Operand& argument : fixedArguments_) {
    state_.push(argument);
  }
  for (uint32_t local = fixedArguments_.size(); local < flow_.localCount(); ++local) {
    state_.push(Operand::atHome(flow_.holdsReference(index, local)));
  }
  if (state_.top() < stackBase_) {
    state_.push(Operand::atHome(true));  // the lock
  }
  for (uint32_t depth = 0; depth < flow_.block(index).stackDepth; ++depth) {
    state_.push(Operand::atHome(flow_.holdsReference(index, flow_.localCount() + depth)));
  }
}

void Scope::translateBlock(BlockIndex index) {
  const size_t firstEmitted = translation_.assembly.code.size();
  const uint32_t end = flow_.block(index).end;
  enterBlock(index);
  hasEndedBlock_ = false;
  isBlockCold_ = false;
  lastValueType_ = 0;
  for (offset_ = flow_.block(index).start; offset_ < end; offset_ = nextOffset_) {
    nextOffset_ = offset_ + classfile::instructionLength(bytecode_, offset_);
    state_.position = {static_cast<uint16_t>(offset_), index_, {}};
    translateInstruction(classfile::opcodeAt(bytecode_, offset_));
  }
  if (!hasEndedBlock_) {
    jumpTo(blockAt(end));
  }
  // The first block is entered by falling into it, so it has to stay where it is.
  if (isBlockCold_ && index != 0) {
    for (Emitted& emitted : std::span(translation_.assembly.code).subspan(firstEmitted)) {
      emitted.isCold = true;
    }
  }
}

Label Scope::labelOf(BlockIndex target) {
  isJumpedTo_[target] = true;
  return firstLabel_ + target;
}

// A backward jump polls, and its position names the loop for pollInLoop.
void Scope::emitJumpTo(BlockIndex target) {
  if (isBackward(target)) {
    state_.emitJump(Operation::kLoop, labelOf(target)).position.bytecodeOffset = flow_.block(target).start;
  } else if (translation_.optimizes() || flow_.block(target).rank != flow_.block(block_).rank + 1) {
    state_.emitJump(Operation::kGoto, labelOf(target));
  } else {
    labelOf(target);
  }
}

void Scope::jumpTo(BlockIndex target) {
  const uint32_t start = flow_.block(target).start;
  if (isBetween(classfile::opcodeAt(bytecode_, start), Opcode::kIreturn, Opcode::kReturn)) {
    state_.position.bytecodeOffset = start;
    translateReturn();
    return;
  }
  state_.sendHome(stackBase_);
  emitJumpTo(target);
}

// Ends the block with the conditional branch at offset_, which pops down to `newTop`.
void Scope::branch(Operation operation, const Instruction& operands, uint32_t newTop) {
  state_.popTo(newTop);
  state_.sendHome(stackBase_);
  const BlockIndex taken = blockAt(classfile::branchTarget(bytecode_, offset_));
  const BlockIndex otherwise = blockAt(nextOffset_);
  Emitted& emitted = isBackward(taken) ? state_.emitJump(oppositeBranch(operation), labelOf(otherwise))
                                       : state_.emitJump(operation, labelOf(taken));
  emitted.operands = operands;
  emitted.consumesFirst = operands.first >= newTop;
  emitJumpTo(isBackward(taken) ? taken : otherwise);
  hasEndedBlock_ = true;
}

// Compares the two ints, references or longs that start at `left`. `which` is a Test.
void Scope::translateIntBranch(size_t which, uint32_t left, bool isLong) {
  const uint32_t newTop = left;
  uint32_t right = left + (isLong ? 2 : 1);
  const auto valueOf = [&](uint32_t slot) -> int64_t {
    return isLong ? static_cast<int64_t>(state_[slot].bits) : static_cast<int32_t>(state_[slot].bits);
  };
  if (state_[left].isConstant() && state_[right].isConstant()) {
    const bool isTaken = holds(which, valueOf(left), valueOf(right));
    state_.popTo(newTop);
    jumpTo(blockAt(isTaken ? classfile::branchTarget(bytecode_, offset_) : nextOffset_));
    hasEndedBlock_ = true;
    return;
  }
  if (state_[left].isConstant()) {
    std::swap(left, right);
    which = kMirroredTests[which];
  }
  // `>` and `<=` are put in terms of `<` and `>=`, so that fewer superinstructions cover more code.
  Instruction operands{};
  Operation first = isLong ? Operation::kIfLongEqual : Operation::kIfEqual;
  if (state_[right].isConstant() && valueOf(right) >= INT32_MIN && valueOf(right) < INT32_MAX) {
    operands.setImmediate(valueOf(right) + (which >= kGreater ? 1 : 0));
    which = which >= kGreater ? kMirroredTests[which] ^ 1 : which;
    first = isLong ? Operation::kIfLongEqualK : Operation::kIfEqualK;
  } else {
    if (which >= kGreater) {
      std::swap(left, right);
      which = kMirroredTests[which];
    }
    operands.second = state_.read(right);
  }
  operands.first = state_.read(left);
  branch(first + which, operands, newTop);
}

// If the next instruction is one of ifeq to ifle, moves on to it. Otherwise gives nop.
classfile::Opcode Scope::takeConditionalBranch() {
  const Opcode next =
      nextOffset_ < flow_.block(block_).end ? classfile::opcodeAt(bytecode_, nextOffset_) : Opcode::kNop;
  if (!isBetween(next, Opcode::kIfeq, Opcode::kIfle)) {
    return Opcode::kNop;
  }
  offset_ = nextOffset_;
  nextOffset_ += infoOf(next).length;
  return next;
}

bool Scope::fuseComparison(Opcode opcode) {
  const Opcode next = takeConditionalBranch();
  if (next == Opcode::kNop) {
    return false;
  }
  const uint32_t test = next - Opcode::kIfeq;
  const uint32_t left = state_.top() - infoOf(opcode).pops;
  if (opcode == Opcode::kLcmp) {
    translateIntBranch(test, left, true);
    return true;
  }
  const bool isDouble = opcode >= Opcode::kDcmpl;
  const bool isNanLess = opcode == Opcode::kFcmpl || opcode == Opcode::kDcmpl;
  Instruction operands{};
  operands.first = state_.read(left);
  operands.second = state_.read(left + (isDouble ? 2 : 1));
  // Put the operands so that NaN counts as greater. It then passes `>`, which is the opposite of AtMost.
  const uint32_t which = isNanLess ? kMirroredTests[test] : test;
  if (isNanLess) {
    std::swap(operands.first, operands.second);
  }
  const Operation operation =
      which >= kGreater
          ? (isDouble ? Operation::kIfDoubleAtMost : Operation::kIfFloatAtMost) + (1 - which % 2)
          : (isDouble ? Operation::kIfDoubleEqual : Operation::kIfFloatEqual) + which;
  branch(operation, operands, left);
  return true;
}

bool Scope::fuseTypeTest(uint32_t type) {
  if (nextOffset_ == flow_.block(block_).end ||
      !isBetween(classfile::opcodeAt(bytecode_, nextOffset_), Opcode::kIfeq, Opcode::kIfne)) {
    return false;
  }
  Instruction operands{};
  operands.first = state_.read(state_.top() - 1);
  operands.setImmediate(type);
  const bool isTakenIfInstance = takeConditionalBranch() == Opcode::kIfne;
  branch(isTakenIfInstance ? Operation::kIfInstance : Operation::kIfNotInstance, operands, state_.top() - 1);
  return true;
}

void Scope::translateSwitch() {
  const classfile::SwitchTable table(bytecode_, offset_);
  const uint32_t slot = state_.top() - 1;
  if (table.size() == 0) {
    state_.popTo(slot);
    jumpTo(blockAt(table.defaultTarget()));
    return;
  }
  const uint16_t key = state_.read(slot);
  state_.popTo(slot);
  state_.sendHome(stackBase_);

  // A backward case goes by way of a Loop behind the switch.
  std::vector<std::pair<Label, BlockIndex>> loops;
  const auto labelAt = [&](uint32_t offset) {
    const BlockIndex target = blockAt(offset);
    return isBackward(target) ? loops.emplace_back(translation_.assembly.newLabels(1), target).first
                              : labelOf(target);
  };
  const int64_t range = int64_t{table.key(table.size() - 1)} - table.key(0) + 1;
  const bool isIndexed = range <= int64_t{table.size()} * 8 + 128;
  PendingSwitch pending{{table.key(0)}, {}};
  pending.targets.assign(isIndexed ? range + 1 : table.size() + 1, labelAt(table.defaultTarget()));
  for (uint32_t position = 0; position < table.size(); ++position) {
    pending.targets[isIndexed ? table.key(position) - table.key(0) : position] =
        labelAt(table.target(position));
    if (!isIndexed && position > 0) {
      pending.keys.push_back(table.key(position));
    }
  }
  std::vector<PendingSwitch>& switches = translation_.assembly.switches;
  state_.emitJump(isIndexed ? Operation::kTableSwitch : Operation::kLookupSwitch, switches.size())
      .operands.first = key;
  switches.push_back(std::move(pending));
  for (const auto& [label, target] : loops) {
    state_.bind(label);
    emitJumpTo(target);
  }
}

// JVMS 6.5, ireturn. The JDK's compiler has done this already.
void Scope::narrowResult() {
  const char type = method_->returnType;
  const uint32_t slot = state_.top() - 1;
  const size_t conversion = std::string_view("BCS").find(type);
  if (method_->owner->isTrusted || lastValueType_ == type) {
    return;
  }
  if (type == 'Z' && state_[slot].isConstant()) {
    state_[slot].bits &= 1;
  } else if (type == 'Z') {
    state_.push(Operand::constant(1, false));
    translateBinary(Operation::kIntAnd, 'I', slot, slot + 1);
  } else if (conversion != std::string_view::npos) {
    translateUnary(Operation::kIntToByte + conversion, slot, 'I');
  }
}

void Scope::translateReturn() {
  const char type = method_->returnType;
  narrowResult();
  if (caller_ != nullptr) {
    returnToCaller();
    return;
  }
  if (method_->flags.isSynchronized()) {
    Emitted& exit = state_.emit(exitOperation());
    exit.operands.first = lockRegister_;
    exit.block = kNoBlock;
  }
  const uint16_t value = type == 'V' ? 0 : state_.read(state_.top() - classfile::slotCount(type));
  state_.emit(type == 'V' ? Operation::kReturnVoid : Operation::kReturn).operands.first = value;
}

void Scope::translateControl(Opcode opcode) {
  const uint32_t top = state_.top();
  hasEndedBlock_ = true;
  if (isBetween(opcode, Opcode::kIfeq, Opcode::kIfle)) {
    state_.push(Operand::constant(0, false));
    translateIntBranch(opcode - Opcode::kIfeq, top - 1, false);
  } else if (isBetween(opcode, Opcode::kIfIcmpeq, Opcode::kIfAcmpne)) {
    translateIntBranch((opcode - Opcode::kIfIcmpeq) % kTestCount, top - 2, false);
  } else if (isBetween(opcode, Opcode::kIfnull, Opcode::kIfnonnull)) {
    if (state_.isNonNull(top - 1)) {
      state_[top - 1] = Operand::constant(1, false);
    }
    state_.push(Operand::constant(0, true));
    translateIntBranch(opcode - Opcode::kIfnull, top - 1, false);
  } else if (opcode == Opcode::kGoto || opcode == Opcode::kGotoW) {
    jumpTo(blockAt(classfile::branchTarget(bytecode_, offset_)));
  } else if (isSwitch(opcode)) {
    translateSwitch();
  } else if (isBetween(opcode, Opcode::kIreturn, Opcode::kReturn)) {
    translateReturn();
  } else if (opcode == Opcode::kAthrow) {
    const uint16_t exception = state_.read(top - 1);
    state_.emit(Operation::kThrow).operands.first = exception;
    isBlockCold_ = true;
  } else {
    if (opcode != Opcode::kRet) {
      state_.push(Operand::constant(0, true));
    }
    jumpTo(flow_.subroutineSuccessor(block_, offset_));
  }
}

}  // namespace nib::translator
