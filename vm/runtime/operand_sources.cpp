#include "vm/runtime/operand_sources.h"

#include "classfile/descriptors.h"
#include "classfile/opcodes.h"

namespace nib {
namespace {

using classfile::Opcode;

constexpr uint16_t kManySources = 0xffff;  // No instruction starts at this offset.
constexpr uint32_t kTrackedLocals = 64;
constexpr size_t kMostTrackedSlots = 1'000'000;

struct StackEffect {
  size_t pops;
  size_t pushes;
};

StackEffect stackEffectAt(const classfile::ConstantPool& pool, classfile::Bytes code, uint32_t offset) {
  const Opcode opcode = classfile::opcodeAt(code, offset);
  if (opcode == Opcode::kMultianewarray) {
    return {code[offset + 3], 1};
  }
  if (!isBetween(opcode, Opcode::kGetstatic, Opcode::kInvokedynamic)) {
    return {static_cast<size_t>(infoOf(opcode).pops), static_cast<size_t>(infoOf(opcode).pushes)};
  }
  const std::string_view type =
      pool.nameAndType(pool.secondIndex(classfile::readU2(&code[offset + 1]))).descriptor;
  const bool hasReceiver =
      isBetween(opcode, Opcode::kGetfield, Opcode::kInvokespecial) || opcode == Opcode::kInvokeinterface;
  const size_t receiver = hasReceiver ? 1 : 0;
  if (opcode == Opcode::kGetstatic || opcode == Opcode::kGetfield) {
    return {receiver, classfile::slotCount(type[0])};
  }
  if (opcode == Opcode::kPutstatic || opcode == Opcode::kPutfield) {
    return {receiver + classfile::slotCount(type[0]), 0};
  }
  return {receiver + classfile::parameterSlots(type), classfile::slotCount(classfile::returnType(type)[0])};
}

}  // namespace

OperandSources::OperandSources(const Method* method, uint32_t goal)
    : pool_(method->owner->pool), code_(method->bytecode()), states_(code_.bytecode.size()) {
  join(0, {});
  for (size_t position = 0; position < code_.handlerCount; ++position) {
    const uint16_t target = code_.handler(position).target;
    join(target, {.stack = {target}});
  }
  for (size_t reachedBefore = 0; reachedBefore < reachedCount_;) {
    reachedBefore = reachedCount_;
    for (uint32_t offset = 0; offset < states_.size();) {
      const uint32_t length = classfile::instructionLength(code_.bytecode, offset);
      if ((offset == goal && states_[offset]) || length == 0 || slotCount_ > kMostTrackedSlots) {
        return;
      }
      flowOnward(offset, offset + length);
      offset += length;
    }
  }
}

std::optional<uint32_t> OperandSources::sourceOf(uint32_t offset, size_t depth) const {
  const std::optional<State>& state = states_[offset];
  if (!state || depth >= state->stack.size()) {
    return {};
  }
  const uint16_t source = state->stack[state->stack.size() - 1 - depth];
  return source == kManySources ? std::nullopt : std::optional<uint32_t>(source);
}

bool OperandSources::isOverwritten(uint32_t offset, uint32_t local) const {
  const std::optional<State>& state = states_[offset];
  return !state || local >= kTrackedLocals || (state->storedLocals >> local & 1) != 0;
}

void OperandSources::execute(uint32_t offset, State& state) const {
  const Opcode opcode = classfile::opcodeAt(code_.bytecode, offset);
  const StackEffect effect = stackEffectAt(pool_, code_.bytecode, offset);
  std::vector<uint16_t>& stack = state.stack;
  if (effect.pops > stack.size() || opcode == Opcode::kCheckcast) {
    return;
  }
  const auto operands = stack.end() - static_cast<ptrdiff_t>(effect.pops);
  if (opcode == Opcode::kSwap) {
    std::swap(operands[0], operands[1]);
  } else if (isBetween(opcode, Opcode::kDup, Opcode::kDup2X2)) {
    const std::vector<uint16_t> copied(stack.end() - static_cast<ptrdiff_t>(effect.pushes - effect.pops),
                                       stack.end());
    stack.insert(operands, copied.begin(), copied.end());
  } else {
    stack.erase(operands, stack.end());
    stack.insert(stack.end(), effect.pushes, offset);
  }
  if (isBetween(opcode, Opcode::kIstore, Opcode::kAstore3)) {
    if (const uint32_t local = classfile::localIndex(code_.bytecode, offset); local < kTrackedLocals) {
      state.storedLocals |= uint64_t{effect.pops == 2 ? 3U : 1U} << local;
    }
  }
}

void OperandSources::flowOnward(uint32_t offset, uint32_t next) {
  std::optional<State> state = states_[offset];
  if (!state) {
    return;
  }
  execute(offset, *state);
  const Opcode opcode = classfile::opcodeAt(code_.bytecode, offset);
  if (fallsThrough(opcode)) {
    join(next, *state);
  }
  if (isBranch(opcode)) {
    join(classfile::branchTarget(code_.bytecode, offset), *state);
  } else if (isSwitch(opcode)) {
    const classfile::SwitchTable table(code_.bytecode, offset);
    join(table.defaultTarget(), *state);
    for (uint32_t position = 0; position < table.size(); ++position) {
      join(table.target(position), *state);
    }
  }
}

void OperandSources::join(uint32_t offset, const State& state) {
  if (offset >= states_.size()) {
    return;
  }
  std::optional<State>& known = states_[offset];
  if (!known) {
    known = state;
    ++reachedCount_;
    slotCount_ += state.stack.size();
    return;
  }
  known->storedLocals |= state.storedLocals;
  for (size_t slot = 0; slot < std::min(known->stack.size(), state.stack.size()); ++slot) {
    if (known->stack[slot] != state.stack[slot]) {
      known->stack[slot] = kManySources;
    }
  }
}

}  // namespace nib
