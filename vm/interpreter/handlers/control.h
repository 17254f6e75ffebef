// Branches, switches, and the poll that lets other threads run.
#pragma once

#include "threads/budget.h"
#include "vm/interpreter/handlers/dispatch.h"

namespace nib::handlers {

struct Equal {
  static bool test(auto left, auto right) { return left == right; }
};

struct Less {
  static bool test(auto left, auto right) { return left < right; }
};

struct AtMost {
  static bool test(auto left, auto right) { return left <= right; }
};

template <class Condition>
struct Not {
  static bool test(auto left, auto right) { return !Condition::test(left, right); }
};

// Counts one call or loop against the thread's turn. A write to the stack's guard page zeroes the budget from
// a signal handler, so earlier stores must come first.
NIB_INLINE bool budgetRunsOut() {
#if defined(__x86_64__)
  bool negative = false;
  asm volatile("subl $1, %0" : "+m"(threads::budget), "=@ccs"(negative) : : "memory");
  return negative;
#else
  __atomic_signal_fence(__ATOMIC_SEQ_CST);
  return --threads::budget < 0;
#endif
}

template <class T, class Condition, class Source>
struct Branch : Reads<kFirstOperand | Source::kReads> {
  NIB_HANDLER {
    if (Condition::test(first<T>(step), Source::template read<T>(step))) {
      return step.branchTo(step.pc->constant);
    }
    return step.goOn();
  }
};

struct HasClass {
  static bool test(Pc pc, Ref receiver) { return receiver.classAddress() == pc->immediate(); }
};

// `result` is the vtable index.
struct SelectsMethod {
  static bool test(Pc pc, Ref receiver) { return receiver.klass()->vtable()[pc->result] == pc->immediate(); }
};

template <class Expectation>
struct Guard : Reads<kFirstOperand> {
  NIB_HANDLER {
    const Ref receiver = first<Ref>(step);
    if (!receiver || !Expectation::test(step.pc, receiver)) [[unlikely]] {
      return step.branchTo(step.pc->constant);
    }
    return step.goOn();
  }
};

struct Jump : Reads<kNoOperand> {
  NIB_HANDLER { return step.goOnAt(instructionAt(step.pc->constant)); }
};

// `first` is the register that the latest result came from.
struct PollAndJump : Reads<kNoOperand> {
  NIB_HANDLER {
    if (budgetRunsOut()) [[unlikely]] {
      return leaveFor<pollInLoop>(step);
    }
    return step.goOnAt(instructionAt(step.pc->constant));
  }
};

struct SwitchByIndex : Reads<kFirstOperand> {
  NIB_HANDLER {
    const auto* table = fromShortAddress<const SwitchTable>(step.pc->constant);
    const uint32_t index = first<uint32_t>(step) - table->lowestKey;
    return step.branchTo(table->targets()[index < table->count ? index : table->count]);
  }
};

struct SwitchByKey : Reads<kFirstOperand> {
  NIB_HANDLER {
    const auto* table = fromShortAddress<const SwitchTable>(step.pc->constant);
    const auto key = first<int32_t>(step);
    uint32_t index = 0;
    for (uint32_t length = table->count; length > 1; length -= length / 2) {
      index += table->keys()[index + length / 2] <= key ? length / 2 : 0;
    }
    return step.branchTo(table->targets()[table->keys()[index] == key ? index : table->count]);
  }
};

struct ResolveThenRun : Reads<kNoOperand> {
  NIB_HANDLER {
    // The handler is kept apart from the instruction while its class is being initialized.
    const Continuation next = resolveInstruction(step.pc, step.registers);
    return fromShortAddress<Handler>(resolvedHandler)(next.pc(), next.registers(), next.latest());
  }
};

template <bool kReturned>
struct Finish : Reads<kNoOperand> {
  NIB_HANDLER { return kReturned; }
};

}  // namespace nib::handlers
