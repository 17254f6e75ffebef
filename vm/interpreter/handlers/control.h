// Branches, switches, and the poll that lets other threads run.
#pragma once

#include "threads/budget.h"
#include "vm/interpreter/handlers/dispatch.h"
#include "vm/interpreter/operations.h"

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

inline Pc targetOf(Pc pc) { return fromShortAddress<const Instruction>(pc->constant); }

// Counts one call or loop against the thread's turn. A write to the stack's guard page zeroes the budget from a signal
// handler, so earlier stores must come first.
[[gnu::always_inline]] inline bool budgetRunsOut() {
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
struct Branch {
  NIB_HANDLER {
    if (Condition::test(firstOperand<T>(pc, registers), Source::template read<T>(pc, registers))) {
      NIB_TAIL dispatch(targetOf(pc), registers);
    }
    NIB_TAIL Next::run(pc + 1, registers);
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
struct Guard {
  NIB_HANDLER {
    const Ref receiver = firstOperand<Ref>(pc, registers);
    if (!receiver || !Expectation::test(pc, receiver)) [[unlikely]] {
      NIB_TAIL dispatch(targetOf(pc), registers);
    }
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

struct Jump {
  NIB_HANDLER { NIB_TAIL Next::run(targetOf(pc), registers); }
};

struct PollAndJump {
  NIB_HANDLER {
    if (budgetRunsOut()) [[unlikely]] {
      NIB_TAIL outOfLine<pollInLoop>(pc, registers);
    }
    NIB_TAIL Next::run(targetOf(pc), registers);
  }
};

struct SwitchByIndex {
  NIB_HANDLER {
    const auto* table = fromShortAddress<const SwitchTable>(pc->constant);
    const uint32_t index = firstOperand<uint32_t>(pc, registers) - table->lowestKey;
    NIB_TAIL dispatch(fromShortAddress<const Instruction>(table->targets()[std::min(index, table->count)]), registers);
  }
};

struct SwitchByKey {
  NIB_HANDLER {
    const auto* table = fromShortAddress<const SwitchTable>(pc->constant);
    const auto key = firstOperand<int32_t>(pc, registers);
    uint32_t index = 0;
    for (uint32_t length = table->count; length > 1; length -= length / 2) {
      index += table->keys()[index + length / 2] <= key ? length / 2 : 0;
    }
    index = table->keys()[index] == key ? index : table->count;
    NIB_TAIL dispatch(fromShortAddress<const Instruction>(table->targets()[index]), registers);
  }
};

struct ResolveThenRun {
  NIB_HANDLER {
    // The handler is kept apart from the instruction while its class is being initialized.
    const Continuation next = resolveInstruction(pc, registers);
    NIB_TAIL fromShortAddress<Handler>(resolvedHandler)(next.pc, next.registers);
  }
};

template <bool kReturned>
struct Finish {
  NIB_HANDLER { return kReturned; }
};

}  // namespace nib::handlers
