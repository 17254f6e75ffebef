// Which instruction pushed each operand of a method's instructions.
//
// Messages depend on how far HotSpot takes this analysis, so it is no more precise: it passes over the code
// in order, and only until it has reached the instruction in question.
#pragma once

#include <optional>
#include <vector>

#include "vm/classes/class.h"

namespace nib {

class OperandSources {
 public:
  OperandSources(const Method* method, uint32_t goal);

  // The offset of the instruction that pushed the slot `depth` below the top of the stack at `offset`. There
  // is none where paths with different sources have joined.
  std::optional<uint32_t> sourceOf(uint32_t offset, size_t depth) const;

  // Whether a store on the way to `offset` may have replaced the local's first value.
  bool isOverwritten(uint32_t offset, uint32_t local) const;

 private:
  struct State {
    std::vector<uint16_t> stack;
    uint64_t storedLocals = 0;
  };

  void execute(uint32_t offset, State& state) const;
  void flowOnward(uint32_t offset, uint32_t next);
  void join(uint32_t offset, const State& state);

  const classfile::ConstantPool& pool_;
  classfile::Code code_;
  std::vector<std::optional<State>> states_;  // before each instruction that has been reached
  size_t reachedCount_ = 0;
  size_t slotCount_ = 0;
};

}  // namespace nib
