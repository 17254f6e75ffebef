// What each register holds at the point that the translator has reached. Loads and constants emit nothing:
// they leave a note here, and the instruction that uses the value reads it from where it already is. A store,
// in turn, redirects the result of the instruction before it.
#pragma once

#include <vector>

#include "vm/translator/assembly.h"

namespace nib::translator {

struct Operand {
  enum class Kind : uint8_t {
    kHome,      // in its own register
    kAlias,     // in the register `source`, which is lower and at home
    kConstant,  // nowhere yet
    kNothing,   // the second slot of a long or a double, or a variable that has no value
  };

  Kind kind = Kind::kNothing;
  bool isReference = false;
  bool isNonNull = false;
  uint32_t source = 0;
  uint64_t bits = 0;

  static Operand atHome(bool isReference) { return {Kind::kHome, isReference}; }
  static Operand constant(uint64_t bits, bool isReference) {
    return {Kind::kConstant, isReference, isReference && bits != 0, 0, bits};
  }
  bool isConstant() const { return kind == Kind::kConstant; }
};

class FrameState {
 public:
  explicit FrameState(Assembly& assembly) : assembly_(assembly) {}

  // Where the instructions that follow come from.
  Position position{};
  BlockIndex block = kNoBlock;

  // The reference is good until the next emit.
  Emitted& emit(Operation operation);
  Emitted& emitJump(Operation operation, Label target);
  void bind(Label label);

  uint32_t top() const { return slots_.size(); }
  uint32_t registerCount() const { return registerCount_; }
  Operand& operator[](uint32_t slot) { return slots_[slot]; }

  void push(Operand operand, char type = 'I');
  void popTo(uint32_t slot) { slots_.resize(slot); }
  void pushCopyOf(uint32_t slot, char type);

  // Pops down to `slot`, where the last instruction emitted then leaves a value of this type, or with 'V'
  // none.
  void popAndPushResult(uint32_t slot, char type);

  // The register that has a slot's value. A constant is loaded first.
  uint16_t read(uint32_t slot);

  // Brings the slots from this one up into their own registers.
  void sendHome(uint32_t from);

  // Pops a value into a lower register.
  void store(uint32_t target, char type);

  // Pops all down to `target`, and leaves there the value that was on top.
  void replaceWithTop(uint32_t target, char type);

  // To be called before a register changes.
  void detachAliasesOf(uint32_t target);

  // Copies the top `count` slots to below the top `depth`.
  void duplicate(uint32_t count, uint32_t depth);

  // The value is not null from here on, since an instruction has thrown otherwise.
  void markNonNull(uint32_t slot);
  bool isNonNull(uint32_t slot) const { return slots_[slot].isNonNull || slots_[holderOf(slot)].isNonNull; }

  // Slots below this one belong to the caller of an inlined method that has several paths. What one path
  // learns about them does not hold after the call.
  uint32_t firstMarkable = 0;

  // The instructions that write the top value, as the last step of each path that leads here.
  std::vector<uint32_t> writers;

  ReferenceMap references() const;

 private:
  uint32_t holderOf(uint32_t slot) const {
    return slots_[slot].kind == Operand::Kind::kAlias ? slots_[slot].source : slot;
  }
  void emitCopy(uint32_t target, uint32_t slot);
  bool redirectWriters(uint32_t target, uint32_t slot);

  Assembly& assembly_;
  std::vector<Operand> slots_;
  uint32_t registerCount_ = 0;
};

}  // namespace nib::translator
