// The first step of translation: a method's basic blocks, and which slots hold references where each begins.
//
// A subroutine gets its own copy of its blocks for each jsr, which turns jsr and ret into plain jumps and
// keeps the types exact.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "classfile/opcodes.h"
#include "classfile/verifier.h"
#include "vm/classes/class.h"

namespace nib::translator {

using BlockIndex = uint32_t;
inline constexpr BlockIndex kNoBlock = UINT32_MAX;

struct Catch {
  BlockIndex block;
  uint16_t type;

  bool operator==(const Catch&) const = default;
};

struct Block {
  uint32_t start;
  uint32_t end;
  uint32_t context;  // the chain of jsr instructions that led here; 0 for none
  uint32_t stackDepth = 0;
  uint32_t rank = 0;  // its place in Flow::order()
  uint32_t firstCatch = 0;
  uint32_t catchCount = 0;
  bool isVisited = false;
  bool isQueued = false;
  bool isHandler = false;
  bool isLoopHeader = false;  // a jump reaches it from itself or from a later block
};

class Flow {
 public:
  // The method must have verified or trusted bytecode.
  explicit Flow(const Method* method);

  // Whether the copies of subroutines, or the table of their slots, grew past all reason. Nothing else is
  // valid then.
  bool isTooLarge() const { return isTooLarge_; }

  classfile::Bytes bytecode() const { return code_.bytecode; }
  const Block& block(BlockIndex index) const { return blocks_[index]; }
  std::span<const BlockIndex> order() const { return order_; }  // the reachable blocks, as in the bytecode
  std::span<const Catch> catchesOf(BlockIndex index) const {
    return std::span(catches_).subspan(blocks_[index].firstCatch, blocks_[index].catchCount);
  }

  // The block at a bytecode offset that `from` jumps or falls to.
  BlockIndex successor(BlockIndex from, uint32_t offset) { return blockAt(offset, blocks_[from].context); }

  // Where the jsr or ret at `offset`, which ends the block, goes.
  BlockIndex subroutineSuccessor(BlockIndex from, uint32_t offset);

  // Slots are the local variables followed by the operand stack. A method with thousands of local variables
  // has those that it uses renumbered.
  uint32_t localCount() const { return localCount_; }
  uint32_t localAt(uint32_t offset) const;
  bool holdsReference(BlockIndex index, uint32_t slot) const {
    return (references_[index * wordCount_ + slot / 64] >> (slot % 64) & 1) != 0;
  }

  bool storesToArguments() const { return lowestStoredLocal_ < method_->argumentSlots; }
  bool storesToLocalZero() const { return lowestStoredLocal_ == 0; }
  bool hasSubroutines() const { return contexts_.size() > 1; }
  bool hasLoops() const;

 private:
  struct Context {
    uint32_t parent;
    uint32_t callOffset;
  };
  class Slots;

  void findLeaders();
  BlockIndex blockAt(uint32_t offset, uint32_t context);
  void visit(BlockIndex index);
  void findCatches(BlockIndex index);
  void merge(const Slots& slots, BlockIndex into);
  void rankBlocks();

  const Method* method_;
  classfile::Code code_;
  uint32_t localCount_;
  uint32_t wordCount_ = 0;
  uint32_t lowestStoredLocal_ = UINT32_MAX;
  bool isTooLarge_ = false;

  std::vector<uint32_t> usedLocals_;     // sorted; empty unless they are renumbered
  std::vector<uint32_t> leaders_;        // sorted offsets, ending with the length of the code
  std::vector<BlockIndex> plainBlocks_;  // by leader, for context 0
  std::map<std::pair<uint32_t, uint32_t>, BlockIndex> copiedBlocks_;
  std::vector<Context> contexts_{Context{}};
  std::vector<classfile::SubroutineExit> exits_;
  std::vector<Block> blocks_;
  std::vector<uint64_t> references_;
  std::vector<Catch> catches_;
  std::vector<BlockIndex> queue_;
  std::vector<std::pair<BlockIndex, BlockIndex>> jumps_;
  std::vector<BlockIndex> order_;
};

// The type letter of a load or store in any of its forms: 'I', 'J', 'F', 'D' or 'L'.
char typeOfLocalAccess(classfile::Opcode opcode);

// The descriptor in the constant that a field access or a call at `offset` names.
std::string_view descriptorAt(const Method* method, classfile::Bytes bytecode, uint32_t offset);

// The constant pool index of the instruction at `offset`.
inline uint16_t poolIndexAt(classfile::Bytes bytecode, uint32_t offset) {
  const bool isShort = classfile::opcodeAt(bytecode, offset) == classfile::Opcode::kLdc;
  return isShort ? bytecode[offset + 1] : classfile::readU2(&bytecode[offset + 1]);
}

// The type letter of a loadable constant.
char typeOfConstant(const classfile::ConstantPool& pool, uint16_t index);

}  // namespace nib::translator
