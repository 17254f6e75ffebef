#include "vm/translator/frame_state.h"

#include <algorithm>

#include "classfile/descriptors.h"

namespace nib::translator {

Emitted& FrameState::emit(Operation operation) {
  writers.clear();
  Emitted& emitted =
      assembly_.code.emplace_back(Emitted{.operation = operation, .position = position, .block = block});
  if (canStop(operation)) {
    emitted.position.references = references();
  }
  return emitted;
}

Emitted& FrameState::emitJump(Operation operation, Label target) {
  Emitted& emitted = emit(operation);
  emitted.target = target;
  return emitted;
}

void FrameState::bind(Label label) {
  writers.clear();
  assembly_.labels[label] = assembly_.code.size();
}

ReferenceMap FrameState::references() const {
  const auto holdsReference = [this](uint32_t slot) {
    return static_cast<uint32_t>(slots_[slot].isReference && slots_[slot].kind == Operand::Kind::kHome);
  };
  uint32_t firstWord = 0;
  std::vector<uint32_t> manyWords(top() > 32 ? (top() + 31) / 32 : 0);
  const std::span<uint32_t> words = manyWords.empty() ? std::span(&firstWord, 1) : manyWords;
  for (uint32_t slot = 0; slot < top(); ++slot) {
    words[slot / 32] |= holdsReference(slot) << (slot % 32);
  }
  return ReferenceMap::of(words);
}

void FrameState::push(Operand operand, char type) {
  slots_.push_back(operand);
  if (classfile::slotCount(type) == 2) {
    slots_.emplace_back();
  }
  registerCount_ = std::max(registerCount_, top() + 1);
}

void FrameState::pushCopyOf(uint32_t slot, char type) {
  Operand copy = slots_[slot];
  if (copy.kind == Operand::Kind::kHome) {
    copy.kind = Operand::Kind::kAlias;
    copy.source = slot;
  }
  push(copy, type);
}

void FrameState::popAndPushResult(uint32_t slot, char type) {
  popTo(slot);
  assembly_.code.back().operands.result = slot;
  if (type != 'V') {
    push(Operand::atHome(type == 'L'), type);
    writers.assign(1, assembly_.code.size() - 1);
  }
}

void FrameState::emitCopy(uint32_t target, uint32_t slot) {
  Instruction& copy = emit(slots_[slot].isConstant() ? Operation::kConstant : Operation::kMove).operands;
  if (slots_[slot].isConstant()) {
    copy.setWide(slots_[slot].bits);
  } else {
    copy.second = holderOf(slot);
  }
  copy.result = target;
}

uint16_t FrameState::read(uint32_t slot) {
  if (slots_[slot].isConstant()) {
    emitCopy(slot, slot);
    slots_[slot].kind = Operand::Kind::kHome;
  }
  return holderOf(slot);
}

void FrameState::sendHome(uint32_t from) {
  for (uint32_t slot = from; slot < top(); ++slot) {
    if (slots_[slot].isConstant() || slots_[slot].kind == Operand::Kind::kAlias) {
      emitCopy(slot, slot);
      slots_[slot].kind = Operand::Kind::kHome;
    }
  }
}

void FrameState::detachAliasesOf(uint32_t target) {
  for (uint32_t slot = target + 1; slot < top(); ++slot) {
    if (holderOf(slot) == target) {
      emitCopy(slot, slot);
      slots_[slot].kind = Operand::Kind::kHome;
    }
  }
}

// Whoever else on the stack has the value, by a dup, then finds it in the target too.
bool FrameState::redirectWriters(uint32_t target, uint32_t slot) {
  const uint32_t holder = holderOf(slot);
  if (writers.empty() || slots_[slot].isConstant() || assembly_.code[writers[0]].operands.result != holder ||
      holder < target) {
    return false;
  }
  for (const uint32_t writer : writers) {
    assembly_.code[writer].operands.result = target;
  }
  for (uint32_t other = holder; other < top(); ++other) {
    if (holderOf(other) == holder) {
      slots_[other].kind = Operand::Kind::kAlias;
      slots_[other].source = target;
    }
  }
  return true;
}

void FrameState::store(uint32_t target, char type) {
  const uint32_t slot = top() - classfile::slotCount(type);
  const bool isWide = slot + 1 < top();
  const bool isNonNullValue = isNonNull(slot);
  if (holderOf(slot) != target || slots_[slot].isConstant()) {
    detachAliasesOf(target);
    if (isWide) {
      detachAliasesOf(target + 1);
    }
    if (!redirectWriters(target, slot)) {
      emitCopy(target, slot);
    }
  }
  if (isWide) {
    slots_[target + 1] = {};
  }
  slots_[target] = {Operand::Kind::kHome, type == 'L', isNonNullValue};
  popTo(slot);
  writers.clear();
}

void FrameState::replaceWithTop(uint32_t target, char type) {
  const uint32_t slot = top() - classfile::slotCount(type);
  const bool isNonNullValue = isNonNull(slot);
  if (!redirectWriters(target, slot)) {
    writers.clear();
    if (holderOf(slot) != target || slots_[slot].isConstant()) {
      emitCopy(target, slot);
      writers.push_back(assembly_.code.size() - 1);
    }
  }
  popTo(target);
  push({Operand::Kind::kHome, type == 'L', isNonNullValue}, type);
}

void FrameState::duplicate(uint32_t count, uint32_t depth) {
  const uint32_t oldTop = top();
  const uint32_t base = oldTop - depth;
  if (count == depth) {
    for (uint32_t slot = base; slot < oldTop; ++slot) {
      pushCopyOf(slot, 'I');
    }
    return;
  }
  // A value that lives among the slots being shuffled has to move; any other is only a note.
  const auto place = [&](uint32_t target, uint32_t slot) {
    Operand operand = slots_[slot];
    if (!operand.isConstant() && operand.kind != Operand::Kind::kNothing && holderOf(slot) >= base) {
      emitCopy(target, slot);
      operand.kind = Operand::Kind::kHome;
    }
    slots_[target] = operand;
  };
  push({}, count == 2 ? 'J' : 'I');
  for (uint32_t slot = oldTop; slot-- > base;) {
    place(slot + count, slot);
  }
  for (uint32_t index = 0; index < count; ++index) {
    place(base + index, oldTop + index);
  }
}

void FrameState::markNonNull(uint32_t slot) {
  slots_[slot].isNonNull = true;
  slots_[holderOf(slot)].isNonNull |= holderOf(slot) >= firstMarkable;
}

}  // namespace nib::translator
