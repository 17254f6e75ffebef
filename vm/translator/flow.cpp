#include "vm/translator/flow.h"

#include <algorithm>

#include "classfile/descriptors.h"

namespace nib::translator {

using classfile::Opcode;

namespace {

constexpr uint32_t kMostPlainLocals = 2048;
constexpr size_t kMostBlocks = 200'000;
constexpr size_t kMostReferenceWords = 16 * kMiB;

bool isStore(Opcode opcode) { return isBetween(opcode, Opcode::kIstore, Opcode::kAstore3); }

bool namesLocal(Opcode opcode) {
  return isBetween(opcode, Opcode::kIload, Opcode::kAload3) || isStore(opcode) || opcode == Opcode::kIinc ||
         opcode == Opcode::kRet;
}

bool isSubroutineCall(Opcode opcode) { return opcode == Opcode::kJsr || opcode == Opcode::kJsrW; }

// Calls visit(offset) for each target of a branch or a switch.
template <class Visit>
void forEachTarget(classfile::Bytes bytecode, uint32_t offset, Opcode opcode, Visit visit) {
  if (isBranch(opcode)) {
    visit(classfile::branchTarget(bytecode, offset));
  } else if (isSwitch(opcode)) {
    const classfile::SwitchTable table(bytecode, offset);
    for (uint32_t position = 0; position < table.size(); ++position) {
      visit(table.target(position));
    }
    visit(table.defaultTarget());
  }
}

bool alwaysPushesReference(Opcode opcode) {
  // A return address is never looked at, so it is a null.
  return opcode == Opcode::kAconstNull || opcode == Opcode::kAload || opcode == Opcode::kCheckcast ||
         isBetween(opcode, Opcode::kAload0, Opcode::kAload3) || opcode == Opcode::kAaload ||
         isBetween(opcode, Opcode::kNew, Opcode::kAnewarray) || isSubroutineCall(opcode);
}

}  // namespace

// One bit for each slot: whether it holds a reference.
class Flow::Slots {
 public:
  Slots(std::span<const uint64_t> bits, uint32_t top) : words(bits.begin(), bits.end()), top(top) {}

  bool get(uint32_t slot) const { return (words[slot / 64] >> (slot % 64) & 1) != 0; }
  void set(uint32_t slot, bool isReference) {
    words[slot / 64] = (words[slot / 64] & ~(uint64_t{1} << (slot % 64))) | uint64_t{isReference}
                                                                                << (slot % 64);
  }
  void push(char type) {
    for (uint32_t count = classfile::slotCount(type); count > 0; --count) {
      set(top++, type == 'L');
    }
  }

  // Copies the top `count` slots to below the top `depth`.
  void duplicate(uint32_t count, uint32_t depth) {
    for (uint32_t slot = top; slot-- > top - depth;) {
      set(slot + count, get(slot));
    }
    for (uint32_t index = 0; index < count; ++index) {
      set(top - depth + index, get(top + index));
    }
    top += count;
  }

  void apply(const Flow& flow, uint32_t offset, Opcode opcode) {
    const classfile::OpcodeInfo& info = infoOf(opcode);
    if (isStore(opcode)) {
      top -= info.pops;
      set(flow.localAt(offset) + info.pops - 1, false);
      set(flow.localAt(offset), typeOfLocalAccess(opcode) == 'L');
    } else if (opcode == Opcode::kSwap) {
      duplicate(1, 2);
      --top;
    } else if (isBetween(opcode, Opcode::kDup, Opcode::kDup2X2)) {
      duplicate(info.pushes - info.pops, info.pops);
    } else if (isBetween(opcode, Opcode::kGetstatic, Opcode::kInvokedynamic)) {
      applyMemberAccess(opcode, descriptorAt(flow.method_, flow.bytecode(), offset));
    } else if (isBetween(opcode, Opcode::kLdc, Opcode::kLdc2W)) {
      push(typeOfConstant(flow.method_->owner->pool, poolIndexAt(flow.bytecode(), offset)));
    } else if (opcode == Opcode::kMultianewarray) {
      top -= flow.bytecode()[offset + 3];
      push('L');
    } else {
      top -= info.pops;
      push(alwaysPushesReference(opcode) ? 'L' : "VIJ"[info.pushes]);
    }
  }

  std::vector<uint64_t> words;
  uint32_t top;

 private:
  void applyMemberAccess(Opcode opcode, std::string_view descriptor) {
    const bool hasObject =
        opcode >= Opcode::kGetfield && opcode != Opcode::kInvokestatic && opcode != Opcode::kInvokedynamic;
    top -= hasObject ? 1 : 0;
    if (opcode >= Opcode::kInvokevirtual) {
      top -= classfile::parameterSlots(descriptor);
      push(classfile::basicType(classfile::returnType(descriptor)));
    } else if (opcode == Opcode::kGetstatic || opcode == Opcode::kGetfield) {
      push(classfile::basicType(descriptor));
    } else {
      top -= classfile::slotCount(descriptor[0]);
    }
  }
};

Flow::Flow(const Method* method) : method_(method), code_(method->bytecode()), localCount_(code_.maxLocals) {
  findLeaders();
  wordCount_ = (localCount_ + code_.maxStack + 1) / 64 + 1;
  Slots entry(std::vector<uint64_t>(wordCount_), 0);
  entry.push(method->flags.isStatic() ? 'V' : 'L');
  for (const std::string_view type : classfile::Parameters(method->descriptor)) {
    entry.push(classfile::basicType(type));
  }
  entry.top = localCount_;
  merge(entry, blockAt(0, 0));
  while (!queue_.empty() && !isTooLarge_) {
    const BlockIndex next = queue_.back();
    queue_.pop_back();
    visit(next);
    isTooLarge_ |= blocks_.size() > kMostBlocks || references_.size() > kMostReferenceWords;
  }
  rankBlocks();
}

void Flow::findLeaders() {
  const bool renumbers = code_.maxLocals > kMostPlainLocals;
  const auto addLeader = [this](uint32_t offset) { leaders_.push_back(offset); };
  leaders_ = {0, static_cast<uint32_t>(bytecode().size())};
  for (uint32_t offset = 0, next = 0; offset < bytecode().size(); offset = next) {
    const Opcode opcode = classfile::opcodeAt(bytecode(), offset);
    next = offset + classfile::instructionLength(bytecode(), offset);
    forEachTarget(bytecode(), offset, opcode, addLeader);
    if (isBranch(opcode) || !fallsThrough(opcode)) {
      addLeader(next);
    }
    if (isStore(opcode) || opcode == Opcode::kIinc) {
      lowestStoredLocal_ = std::min(lowestStoredLocal_, classfile::localIndex(bytecode(), offset));
    }
    if (renumbers && namesLocal(opcode)) {
      usedLocals_.push_back(classfile::localIndex(bytecode(), offset));
      usedLocals_.push_back(usedLocals_.back() + 1);
    }
  }
  for (size_t position = 0; position < code_.handlerCount; ++position) {
    const classfile::ExceptionHandler handler = code_.handler(position);
    leaders_.insert(leaders_.end(), {handler.start, handler.end, handler.target});
  }
  for (uint32_t argument = 0; renumbers && argument <= method_->argumentSlots; ++argument) {
    usedLocals_.push_back(argument);
  }
  for (std::vector<uint32_t>* numbers : {&leaders_, &usedLocals_}) {
    std::ranges::sort(*numbers);
    numbers->erase(std::unique(numbers->begin(), numbers->end()), numbers->end());
  }
  localCount_ = renumbers ? usedLocals_.size() : localCount_;
  plainBlocks_.assign(leaders_.size(), kNoBlock);
  blocks_.reserve(leaders_.size());
}

uint32_t Flow::localAt(uint32_t offset) const {
  const uint32_t local = classfile::localIndex(bytecode(), offset);
  return usedLocals_.empty() ? local : std::ranges::lower_bound(usedLocals_, local) - usedLocals_.begin();
}

BlockIndex Flow::blockAt(uint32_t offset, uint32_t context) {
  const auto leader = std::ranges::lower_bound(leaders_, offset);
  BlockIndex& index = context == 0 ? plainBlocks_[leader - leaders_.begin()]
                                   : copiedBlocks_.try_emplace({context, offset}, kNoBlock).first->second;
  if (index == kNoBlock) {
    index = blocks_.size();
    blocks_.push_back({offset, leader[1], context});
    references_.resize(references_.size() + wordCount_, UINT64_MAX);
  }
  return index;
}

BlockIndex Flow::subroutineSuccessor(BlockIndex from, uint32_t offset) {
  const auto entryOf = [this](uint32_t context) {
    return classfile::branchTarget(bytecode(), contexts_[context].callOffset);
  };
  uint32_t context = blocks_[from].context;
  if (classfile::opcodeAt(bytecode(), offset) == Opcode::kRet) {
    if (exits_.empty()) {
      exits_ = classfile::findSubroutineExits(method_->owner->pool, code_);
    }
    const auto exit = std::ranges::find(exits_, offset, &classfile::SubroutineExit::ret);
    while (context != 0 && (exit == exits_.end() || entryOf(context) != exit->entry)) {
      context = contexts_[context].parent;
    }
    // Its call was forgotten below, when an enclosing subroutine was called anew from within it.
    if (context == 0) {
      isTooLarge_ = true;
      return from;
    }
    const auto [parent, callOffset] = contexts_[context];
    return blockAt(callOffset + classfile::instructionLength(bytecode(), callOffset), parent);
  }

  // Subroutines are not recursive, so one that is called again was left by a jump.
  const uint32_t entry = classfile::branchTarget(bytecode(), offset);
  for (uint32_t outer = context; outer != 0; outer = contexts_[outer].parent) {
    context = entryOf(outer) == entry ? contexts_[outer].parent : context;
  }
  // The key cannot be that of a block, since no bytecode offset is this large.
  const auto [known, isNew] = copiedBlocks_.try_emplace({context, offset + 0x10000}, contexts_.size());
  if (isNew) {
    contexts_.push_back({context, offset});
  }
  return blockAt(entry, known->second);
}

void Flow::findCatches(BlockIndex index) {
  const uint32_t first = catches_.size();
  for (size_t position = 0; position < code_.handlerCount; ++position) {
    const classfile::ExceptionHandler handler = code_.handler(position);
    const auto covers = [&](uint32_t offset) { return offset >= handler.start && offset < handler.end; };
    if (!covers(blocks_[index].start)) {
      continue;
    }
    // A handler around a jsr belongs to the caller of the subroutine.
    uint32_t context = blocks_[index].context;
    while (context != 0 && covers(contexts_[context].callOffset)) {
      context = contexts_[context].parent;
    }
    catches_.push_back({blockAt(handler.target, context), handler.catchType});
    blocks_[catches_.back().block].isHandler = true;
  }
  blocks_[index].firstCatch = first;
  blocks_[index].catchCount = catches_.size() - first;
}

void Flow::visit(BlockIndex index) {
  const Block block = blocks_[index];
  blocks_[index].isQueued = false;
  blocks_[index].isVisited = true;
  if (!block.isVisited) {
    findCatches(index);
  }
  const std::span<const Catch> catches = catchesOf(index);
  Slots slots(std::span<uint64_t>(references_).subspan(size_t{index} * wordCount_, wordCount_),
              localCount_ + block.stackDepth);
  Slots throughout(std::span<uint64_t>(slots.words).first(catches.empty() ? 0 : wordCount_), localCount_);
  uint32_t last = block.start;
  for (uint32_t offset = last; offset < block.end;
       offset += classfile::instructionLength(bytecode(), offset)) {
    for (size_t word = 0; word < throughout.words.size(); ++word) {
      throughout.words[word] &= slots.words[word];
    }
    slots.apply(*this, offset, classfile::opcodeAt(bytecode(), offset));
    last = offset;
  }
  for (const Catch& handler : catches) {
    throughout.top = localCount_;
    throughout.push('L');
    merge(throughout, handler.block);
  }

  const auto jumpTo = [&](BlockIndex target) {
    merge(slots, target);
    if (!block.isVisited) {
      jumps_.emplace_back(index, target);
    }
  };
  const Opcode opcode = classfile::opcodeAt(bytecode(), last);
  if (isSubroutineCall(opcode) || opcode == Opcode::kRet) {
    jumpTo(subroutineSuccessor(index, last));
    return;
  }
  forEachTarget(bytecode(), last, opcode, [&](uint32_t target) { jumpTo(successor(index, target)); });
  if (fallsThrough(opcode)) {
    jumpTo(successor(index, block.end));
  }
}

void Flow::merge(const Slots& slots, BlockIndex into) {
  Block& block = blocks_[into];
  block.stackDepth = slots.top - localCount_;
  bool isDue = !block.isVisited;
  for (size_t word = 0; word < wordCount_; ++word) {
    uint64_t& bits = references_[size_t{into} * wordCount_ + word];
    isDue |= (bits & ~slots.words[word]) != 0;
    bits &= slots.words[word];
  }
  if (isDue && !block.isQueued) {
    block.isQueued = true;
    queue_.push_back(into);
  }
}

void Flow::rankBlocks() {
  order_.reserve(blocks_.size());
  std::ranges::copy_if(plainBlocks_, std::back_inserter(order_),
                       [](BlockIndex index) { return index != kNoBlock; });
  for (const auto& [key, index] : copiedBlocks_) {
    if (key.second < bytecode().size()) {
      order_.push_back(index);
    }
  }
  for (uint32_t rank = 0; rank < order_.size(); ++rank) {
    blocks_[order_[rank]].rank = rank;
  }
  for (const auto& [from, to] : jumps_) {
    blocks_[to].isLoopHeader |= blocks_[to].rank <= blocks_[from].rank;
  }
}

bool Flow::hasLoops() const { return std::ranges::any_of(blocks_, &Block::isLoopHeader); }

char typeOfLocalAccess(Opcode opcode) {
  const uint32_t distance = opcode - (isStore(opcode) ? Opcode::kIstore : Opcode::kIload);
  return "IJFDL"[distance < 5 ? distance : (distance - 5) / 4];
}

std::string_view descriptorAt(const Method* method, classfile::Bytes bytecode, uint32_t offset) {
  const classfile::ConstantPool& pool = method->owner->pool;
  return pool.utf8(pool.secondIndex(pool.secondIndex(poolIndexAt(bytecode, offset))));
}

char typeOfConstant(const classfile::ConstantPool& pool, uint16_t index) {
  switch (pool.tag(index)) {
    case classfile::Tag::kInteger:
      return 'I';
    case classfile::Tag::kFloat:
      return 'F';
    case classfile::Tag::kLong:
      return 'J';
    case classfile::Tag::kDouble:
      return 'D';
    case classfile::Tag::kDynamic:
      return classfile::basicType(pool.dynamic(index).descriptor);
    default:
      return 'L';
  }
}

}  // namespace nib::translator
