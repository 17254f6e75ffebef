// Calls and returns. A call copies its arguments into the new frame, writes the header and jumps. It checks no stack
// limit: running into the guard page zeroes the budget, and the poll then throws StackOverflowError.
#pragma once

#include "vm/interpreter/handlers/control.h"
#include "vm/interpreter/method_handles.h"
#include "vm/natives/native.h"

namespace nib::handlers {

inline Ref receiverOf(Pc pc, const Slot* registers) { return registers[pc->arguments()[0]].as<Ref>(); }

[[gnu::always_inline]] inline Slot* copyArguments(Pc pc, Slot* registers, size_t count) {
  Slot* callee = registers + pc->third;
#pragma GCC unroll 5
  for (size_t index = 0; index < count; ++index) {
    callee[index] = registers[pc->arguments()[index]];
  }
  return callee;
}

[[gnu::always_inline]] inline Slot* pushFrame(Pc pc, Slot* registers, size_t count, const Method* method) {
  Slot* callee = copyArguments(pc, registers, count);
  headerOf(callee) = {registers, shortAddress(pc + Instruction::lengthOfCall(count)), shortAddress(method)};
  return callee;
}

inline Pc entryOf(const Method* method) { return fromShortAddress<const Instruction>(method->entry); }

[[gnu::always_inline]] inline bool startMethod(Pc entry, Slot* registers) {
  if (budgetRunsOut()) [[unlikely]] {
    NIB_TAIL outOfLine<pollOnEntry>(entry, registers);
  }
  NIB_TAIL dispatch(entry, registers);
}

template <size_t kCount>
size_t argumentCount(const Method* method) {
  return kCount < kManyArguments ? kCount : method->argumentSlots;
}

// The ways to find the method to call. `isQuick` says whether `target` can; if not, `kOtherwise` takes over.
struct Exactly {
  static bool isQuick(Pc /*pc*/, const Slot* /*registers*/) { return true; }
  static Method* target(Pc pc, const Slot* /*registers*/) { return fromShortAddress<Method>(pc->constant); }
  static constexpr Handler* kOtherwise = outOfLine<throwNullPointer>;
};

struct ExactlyOnReceiver : Exactly {
  static bool isQuick(Pc pc, const Slot* registers) { return static_cast<bool>(receiverOf(pc, registers)); }
};

struct ThroughVtable : ExactlyOnReceiver {
  static Method* target(Pc pc, const Slot* registers) {
    return receiverOf(pc, registers).klass()->virtualMethod(pc->constant);
  }
};

struct ThroughLambdaForm : ExactlyOnReceiver {
  static Method* target(Pc pc, const Slot* registers) { return targetOfMethodHandle(receiverOf(pc, registers)); }
};

[[gnu::noinline]] inline bool missInlineCache(Pc pc, Slot* registers) {
  auto* site = fromShortAddress<CallSite>(pc->constant);
  const Ref receiver = receiverOf(pc, registers);
  if (!receiver) [[unlikely]] {
    NIB_TAIL outOfLine<throwNullPointer>(pc, registers);
  }
  const Selection& selection = selectionCacheEntry(receiver.classAddress(), shortAddress(site));
  if (selection.receiver != receiver.classAddress() || selection.site != shortAddress(site)) [[unlikely]] {
    NIB_TAIL outOfLine<selectInterfaceMethod>(pc, registers);
  }
  const Method* method = selection.selected;
  NIB_TAIL startMethod(entryOf(method), pushFrame(pc, registers, method->argumentSlots, method));
}

struct ThroughInlineCache {
  static CallSite* site(Pc pc) { return fromShortAddress<CallSite>(pc->constant); }
  static bool isQuick(Pc pc, const Slot* registers) {
    const Ref receiver = receiverOf(pc, registers);
    return receiver && receiver.classAddress() == site(pc)->receiverClass;
  }
  static Method* target(Pc pc, const Slot* /*registers*/) { return fromShortAddress<Method>(site(pc)->target); }
  static constexpr Handler* kOtherwise = missInlineCache;
};

template <size_t kCount, class Route>
struct Call {
  NIB_HANDLER {
    if (!Route::isQuick(pc, registers)) [[unlikely]] {
      NIB_TAIL Route::kOtherwise(pc, registers);
    }
    const Method* method = Route::target(pc, registers);
    NIB_TAIL startMethod(entryOf(method), pushFrame(pc, registers, argumentCount<kCount>(method), method));
  }
};

inline Result<Slot> runIntrinsic(const Method* method, Slot* arguments) {
  return fromShortAddress<std::remove_pointer_t<NativeFunction>>(method->intrinsic)(arguments);
}

// Once the method has been translated, it starts by trying its intrinsic, which would only decline again.
[[gnu::noinline]] inline bool callAfterDeclining(Pc pc, Slot* registers) {
  const Method* method = Exactly::target(pc, registers);
  Slot* callee = pushFrame(pc, registers, method->argumentSlots, method);
  const Pc entry = entryOf(method);
  const bool triesIntrinsic = method->code != nullptr && entry == method->code->instructions.data();
  NIB_TAIL startMethod(triesIntrinsic ? entry + 1 : entry, callee);
}

template <size_t kCount>
struct CallWithoutFrame {
  NIB_HANDLER {
    const Method* method = Exactly::target(pc, registers);
    const size_t count = argumentCount<kCount>(method);
    if (kCount > 0 && !method->flags.isStatic() && !receiverOf(pc, registers)) [[unlikely]] {
      NIB_TAIL outOfLine<throwNullPointer>(pc, registers);
    }
    Result<Slot> result = runIntrinsic(method, copyArguments(pc, registers, count));
    if (result.failed()) [[unlikely]] {
      NIB_TAIL callAfterDeclining(pc, registers);
    }
    const Pc next = pc + Instruction::lengthOfCall(count);
    registers[next[-1].result] = std::move(result).value();
    NIB_TAIL Next::run(next, registers);
  }
};

struct CallLinkedSite {
  NIB_HANDLER {
    const auto* site = fromShortAddress<CallSite>(pc->constant);
    const Method* method = fromShortAddress<Method>(site->target);
    const size_t count = method->argumentSlots - 1;
    Slot* callee = pushFrame(pc, registers, count, method);
    callee[count] = Slot::of(site->appendix.get());
    NIB_TAIL startMethod(entryOf(method), callee);
  }
};

// The last argument is a MemberName, and the others go to its method.
template <bool kSelects>
struct CallMemberName {
  NIB_HANDLER {
    const size_t count = pc->constant;
    const Method* method = targetOfMemberName(registers[pc->arguments()[count - 1]].as<Ref>());
    if (!method->flags.isStatic() && !receiverOf(pc, registers)) [[unlikely]] {
      NIB_TAIL outOfLine<throwNullPointer>(pc, registers);
    }
    if constexpr (kSelects) {
      if (method->vtableIndex == Method::kNotVirtual) {
        NIB_TAIL outOfLine<selectMemberName>(pc, registers);
      }
      method = receiverOf(pc, registers).klass()->virtualMethod(method->vtableIndex);
    }
    NIB_TAIL startMethod(entryOf(method), pushFrame(pc, registers, count, method));
  }
};

struct ReturnedValue {
  static void store(Slot& to, Slot value) { to = value; }
};

struct ReturnedNothing {
  static void store(Slot& /*to*/, Slot /*value*/) {}
};

template <class Returned>
struct Leave {
  NIB_HANDLER {
    const Frame caller = Frame{registers, pc}.caller();
    Returned::store(caller.registers[caller.resumeAt[-1].result], registers[pc->first]);
    NIB_TAIL dispatch(caller.resumeAt, caller.registers);
  }
};

// For calls that could not tell that they would reach an intrinsic.
struct ReturnIfIntrinsicHandles {
  NIB_HANDLER {
    const Frame frame{registers, pc};
    Result<Slot> result = runIntrinsic(frame.method(), registers);
    if (result.failed()) {
      NIB_TAIL Next::run(pc + 1, registers);
    }
    const Frame caller = frame.caller();
    caller.registers[caller.resumeAt[-1].result] = std::move(result).value();
    NIB_TAIL dispatch(caller.resumeAt, caller.registers);
  }
};

}  // namespace nib::handlers
