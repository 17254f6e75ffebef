// Executes instructions on types in place of values (JVMS 4.10.1.9). Both ways of verifying use it; where
// control goes next is their business.
#pragma once

#include "classfile/verification/method.h"

namespace nib::classfile {

// The types at one point of a method. A long or a double takes two slots, and using it checks both, so a
// store need not spoil the other half of one that it overwrites.
struct TypeState {
  std::vector<Type> locals;  // those beyond the end are top
  std::vector<Type> stack;
  bool thisIsUninitialized = false;

  Type local(size_t index) const { return index < locals.size() ? locals[index] : kTopType; }
};

class TypeMachine {
 public:
  // Starts in the state that the method is entered with.
  explicit TypeMachine(const MethodUnderTest& method);

  TypeState& state() { return state_; }

  // Executes the instruction at an offset. Where handlers may see locals that they have not seen before, it
  // calls reachHandlers() while state() has them.
  template <typename ReachHandlers>
  void step(uint32_t offset, ReachHandlers reachHandlers) {
    verdict_.moveTo(offset);
    if (method_.code.handlerCount == 0) {
      written_.clear();
      execute(offset);
      return;
    }
    if (stateIsNew_ || !written_.empty() || (method_.marks[offset] & kStartsTryBlock) != 0) {
      reachHandlers();
    }
    stateIsNew_ = false;
    written_.clear();
    const bool wasUninitialized = state_.thisIsUninitialized;
    execute(offset);
    // A constructor that throws leaves its object neither uninitialized nor initialized.
    if (!written_.empty() && method_.opcode(offset) == Opcode::kInvokespecial) {
      const bool isUninitialized = std::exchange(state_.thisIsUninitialized, wasUninitialized);
      reachHandlers();
      state_.thisIsUninitialized = isUninitialized;
    }
  }

  // To be called after replacing state().
  void restart() { stateIsNew_ = true; }

  // The locals that the last step changed.
  std::span<const uint32_t> written() const { return written_; }

 private:
  void execute(uint32_t offset);
  void executeFamily(Opcode opcode, uint32_t offset);
  void executeArithmetic(Opcode opcode);

  void push(Type type);
  void pushSlot(Type type);
  Type popSlot();
  Type pop(Type expected);
  Type popReference();
  Type popArray(char element);
  void apply(std::string_view operands, char result);
  void shuffle(Opcode opcode);
  void rejectOperand(Type found, std::string_view expected);

  void load(uint32_t index, char letter);
  void store(uint32_t index, char letter);
  void setLocal(uint32_t index, Type type);
  void replaceEverywhere(Type old, Type replacement);

  Type typeOfConstant(uint32_t index);
  void returnValue(Opcode opcode);
  void accessField(Opcode opcode, uint16_t index);
  bool declaresField(const MemberRef& field);
  void invoke(Opcode opcode, uint16_t index);
  void checkSpecialOwner(Type owner, uint16_t index);
  void construct(Type owner, const MemberRef& constructor);
  void checkProtected(Opcode opcode, Type owner, const MemberRef& member, Type receiver);

  const MethodUnderTest& method_;
  TypeSystem& types_;
  Verdict& verdict_;
  Type returnType_;
  TypeState state_;
  bool stateIsNew_ = true;
  std::vector<uint32_t> written_;
};

}  // namespace nib::classfile
