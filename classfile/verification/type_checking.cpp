// Verification by type checking (JVMS 4.10.1): one pass over the code, in which every jump must agree with
// the frame that the class declares for its target.
#include "classfile/verification/stack_map_table.h"

namespace nib::classfile {
namespace {

class TypeChecker {
 public:
  explicit TypeChecker(const MethodUnderTest& method)
      : method_(method),
        verdict_(method.verdict),
        machine_(method),
        state_(machine_.state()),
        table_(method, state_) {}

  void run() {
    const Bytes code = method_.code.bytecode;
    std::span<const StackMapTable::Frame> ahead = table_.frames();
    bool isReached = true;  // from the instruction before
    for (uint32_t offset = 0; offset < code.size() && !verdict_.failed();
         offset += instructionLength(code, offset)) {
      verdict_.moveTo(offset);
      if (!ahead.empty() && ahead.front().offset == offset) {
        if (isReached && !fits(ahead.front(), state_.stack)) {
          return verdict_.reject("Instruction type does not match stack map", mismatch_);
        }
        adopt(ahead.front());
        ahead = ahead.subspan(1);
      } else if (!isReached) {
        return verdict_.reject("Expecting a stack map frame");
      }
      const Opcode opcode = method_.opcode(offset);
      if (isSubroutineCall(opcode) || opcode == Opcode::kRet) {
        return verdict_.reject("Bad instruction", "Subroutines need a class file version below 51");
      }
      machine_.step(offset, [&] { checkHandlers(offset); });
      method_.forEachTarget(offset, [&](uint32_t target) { checkJump(target); });
      isReached = fallsThrough(opcode);
    }
    if (isReached) {
      verdict_.reject("Control flow falls through code end");
    }
  }

 private:
  void adopt(const StackMapTable::Frame& frame) {
    const std::span<const Type> locals = table_.localsOf(frame);
    const std::span<const Type> stack = table_.stackOf(frame);
    verdict_.spend(locals.size() + stack.size());
    state_.locals.assign(locals.begin(), locals.end());
    state_.stack.assign(stack.begin(), stack.end());
    state_.thisIsUninitialized = frame.thisIsUninitialized;
    machine_.restart();
  }

  void checkJump(uint32_t target) {
    const StackMapTable::Frame* frame = table_.find(target);
    if (frame == nullptr) {
      verdict_.reject(concatenate("Expecting a stackmap frame at branch target ", target));
    } else if (!fits(*frame, state_.stack)) {
      verdict_.reject(concatenate("Inconsistent stackmap frames at branch target ", target), mismatch_);
    }
  }

  void checkHandlers(uint32_t offset) {
    method_.forEachHandler(offset, [&](const ExceptionHandler& handler) {
      const StackMapTable::Frame* frame = table_.find(handler.target);
      const Type caught[] = {method_.caughtType(handler)};
      if (frame == nullptr) {
        verdict_.reject(concatenate("Expecting a stackmap frame at exception handler ", handler.target));
      } else if (!fits(*frame, caught)) {
        verdict_.reject(concatenate("Stack map does not match the one at exception handler ", handler.target),
                        mismatch_);
      }
    });
  }

  // Whether the current locals and the given stack are assignable to a frame. If not, mismatch_ says why.
  bool fits(const StackMapTable::Frame& frame, std::span<const Type> stack) {
    const std::span<const Type> wantedLocals = table_.localsOf(frame);
    const std::span<const Type> wantedStack = table_.stackOf(frame);
    verdict_.spend(8 + wantedLocals.size() + wantedStack.size());
    if (stack.size() != wantedStack.size()) {
      mismatch_ = "Current frame's stack size doesn't match stackmap.";
      return false;
    }
    for (size_t slot = 0; slot < wantedLocals.size(); ++slot) {
      if (!slotFits(state_.local(slot), wantedLocals[slot], "locals", slot)) {
        return false;
      }
    }
    for (size_t slot = 0; slot < stack.size(); ++slot) {
      if (!slotFits(stack[slot], wantedStack[slot], "stack", slot)) {
        return false;
      }
    }
    if (state_.thisIsUninitialized && !frame.thisIsUninitialized) {
      mismatch_ = "Current frame's flags are not assignable to stack map frame's.";
      return false;
    }
    return true;
  }

  bool slotFits(Type found, Type wanted, std::string_view area, size_t slot) {
    TypeSystem& types = method_.types;
    if (types.isAssignable(found, wanted)) [[likely]] {
      return true;
    }
    mismatch_ = concatenate("Type ", types.describe(found), " (", area, "[", slot, "]) is not assignable to ",
                            types.describe(wanted));
    return false;
  }

  const MethodUnderTest& method_;
  Verdict& verdict_;
  TypeMachine machine_;
  TypeState& state_;
  StackMapTable table_;
  std::string mismatch_;
};

}  // namespace

void checkTypesByStackMaps(const MethodUnderTest& method) { TypeChecker(method).run(); }

}  // namespace nib::classfile
