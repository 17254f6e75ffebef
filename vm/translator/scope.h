// Translates the bytecode of one method: the outermost one, or one that is inlined into it.
#pragma once

#include "vm/translator/frame_state.h"

namespace nib::translator {

// What all the scopes of a translation share.
struct Translation {
  Tier tier;
  Assembly assembly{};
  FrameState state{assembly};
  size_t inlinedBytes = 0;

  bool optimizes() const { return tier == Tier::kOptimized; }
};

class Scope {
 public:
  // The arguments are in the registers from `base` on.
  Scope(Translation& translation, Method* method, Flow& flow, uint32_t base, const Scope* caller);

  void translateMethod();

  uint32_t stackBase() const { return stackBase_; }
  uint32_t lockRegister() const { return lockRegister_; }

 private:
  using Opcode = classfile::Opcode;

  // control.cpp
  void translateBlocks();
  void enterBlock(BlockIndex index);
  void translateBlock(BlockIndex index);
  void translateControl(Opcode opcode);
  void translateIntBranch(size_t which, uint32_t left, bool isLong);
  bool fuseComparison(Opcode opcode);
  bool fuseTypeTest(uint32_t type);
  void translateSwitch();
  void translateReturn();
  void narrowResult();
  Opcode takeConditionalBranch();
  void branch(Operation operation, const Instruction& operands, uint32_t newTop);
  void jumpTo(BlockIndex target);
  void emitJumpTo(BlockIndex target);
  Label labelOf(BlockIndex target);
  bool isBackward(BlockIndex target) const { return flow_.block(target).rank <= flow_.block(block_).rank; }
  BlockIndex blockAt(uint32_t offset) { return flow_.successor(block_, offset); }

  // values.cpp
  void translateInstruction(Opcode opcode);
  void translateConstant(Opcode opcode);
  void translateArithmetic(Opcode opcode);
  void translateBinary(Operation operation, char type, uint32_t left, uint32_t right);
  void translateUnary(Operation operation, uint32_t slot, char type);
  void translateIncrement();
  void translateElement(Opcode opcode);
  void translateField(Opcode opcode);
  void translateObject(Opcode opcode);
  bool foldStaticField(char type);
  void emitAccess(Operation operation, const Instruction& operands);
  Operation bindOrResolve(Instruction& operands);

  // calls.cpp
  struct Inlinee;
  void translateCall(Opcode opcode);
  void emitCall(Operation operation, const Instruction& operands, uint32_t base, char returnType);
  Inlinee chooseInlinee(Operation call, const Instruction& operands) const;
  bool isWorthInlining(Method* callee) const;
  bool inlineCall(Operation call, const Instruction& operands, uint32_t base);
  void returnToCaller();

  Translation& translation_;
  FrameState& state_;
  Method* method_;
  Flow& flow_;
  classfile::Bytes bytecode_;
  const Scope* caller_;
  uint16_t index_ = 0;  // as Position::scope

  uint32_t base_;
  uint32_t lockRegister_ = 0;
  uint32_t stackBase_;
  std::vector<Operand> fixedArguments_;  // those that are never stored to, and so are the same in every block
  Label firstLabel_;
  std::vector<bool> isJumpedTo_;

  BlockIndex block_ = kNoBlock;
  uint32_t offset_ = 0;
  uint32_t nextOffset_ = 0;
  bool hasEndedBlock_ = false;
  bool isBlockCold_ = false;
  char lastValueType_ = 0;  // of the previous instruction's result, if that is certain to be in range

  // Of an inlined method. With no label, its one return is the last thing in it.
  Label returnLabel_ = kNowhere;
  std::vector<uint32_t> resultWriters_;
  bool canRedirectResult_ = true;
};

}  // namespace nib::translator
