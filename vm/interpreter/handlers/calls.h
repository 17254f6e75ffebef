// Calls and returns. A call copies its arguments into the new frame, writes the header and jumps. It checks
// no stack limit: running into the guard page zeroes the budget, and the poll then throws StackOverflowError.
#pragma once

#include "vm/interpreter/handlers/control.h"
#include "vm/interpreter/method_handles.h"
#include "vm/natives/native.h"

namespace nib::handlers {

// The first two arguments are where other instructions have `second` and `first`.
template <size_t kCount>
using ReadsArguments = Reads<(kCount > 0 ? kSecondOperand : 0) | (kCount > 1 ? kFirstOperand : 0)>;

template <class T>
NIB_INLINE T argument(auto step, size_t index) {
  if (index > 1) {
    return step.registers[step.pc->arguments()[index]].template as<T>();
  }
  return index == 0 ? second<T>(step) : first<T>(step);
}

// For the paths that are out of line.
using PlainStep = Step<Forwarded::kNothing, void>;

inline Ref receiverOf(Pc pc, const Slot* registers) { return registers[pc->second].as<Ref>(); }

NIB_INLINE Slot* copyArguments(auto step, size_t count) {
  Slot* callee = step.registers + step.pc->third;
#pragma GCC unroll 5
  for (size_t index = 0; index < count; ++index) {
    callee[index] = argument<Slot>(step, index);
  }
  return callee;
}

NIB_INLINE Slot* pushFrame(auto step, size_t count, const Method* method) {
  Slot* callee = copyArguments(step, count);
  headerOf(callee) = {step.registers, shortAddress(step.pc + Instruction::lengthOfCall(count)),
                      shortAddress(method)};
  return callee;
}

inline Pc entryOf(const Method* method) { return instructionAt(method->entry); }

NIB_INLINE bool startMethod(Pc entry, Slot* registers, Slot firstArgument) {
  if (budgetRunsOut()) [[unlikely]] {
    return outOfLine<pollOnEntry>(entry, registers);
  }
  return dispatch(entry, registers, firstArgument);
}

NIB_INLINE bool callMethod(auto step, size_t count, const Method* method) {
  const Pc entry = entryOf(method);
  const Slot firstArgument = count > 0 ? argument<Slot>(step, 0) : step.latest;
  return startMethod(entry, pushFrame(step, count, method), firstArgument);
}

template <size_t kCount>
size_t argumentCount(const Method* method) {
  return kCount < kManyArguments ? kCount : method->argumentSlots;
}

// The ways to find the method to call. `isQuick` says whether `target` can; if not, `kOtherwise` takes over.
struct Exactly {
  NIB_INLINE static bool isQuick(auto /*step*/) { return true; }
  NIB_INLINE static Method* target(auto step) { return fromShortAddress<Method>(step.pc->constant); }
  static constexpr auto kOtherwise = outOfLine<throwNullPointer>;
};

struct ExactlyOnReceiver : Exactly {
  NIB_INLINE static bool isQuick(auto step) { return static_cast<bool>(argument<Ref>(step, 0)); }
};

struct ThroughVtable : ExactlyOnReceiver {
  NIB_INLINE static Method* target(auto step) {
    return argument<Ref>(step, 0).klass()->virtualMethod(step.pc->constant);
  }
};

struct ThroughLambdaForm : ExactlyOnReceiver {
  NIB_INLINE static Method* target(auto step) { return targetOfMethodHandle(argument<Ref>(step, 0)); }
};

// The class that the site saw last, and then a cache that all sites share.
struct ThroughInlineCache {
  NIB_INLINE static Method* target(auto step) {
    const auto* site = fromShortAddress<const CallSite>(step.pc->constant);
    const uint32_t receiver = argument<Ref>(step, 0).classAddress();
    return receiver == site->receiverClass ? fromShortAddress<Method>(site->target)
                                           : selectionCacheEntry(receiver, step.pc->constant).selected;
  }

  NIB_INLINE static bool isQuick(auto step) {
    if (!argument<Ref>(step, 0)) [[unlikely]] {
      return false;
    }
    const uint32_t receiver = argument<Ref>(step, 0).classAddress();
    if (receiver == fromShortAddress<const CallSite>(step.pc->constant)->receiverClass) [[likely]] {
      return true;
    }
    const Selection& selection = selectionCacheEntry(receiver, step.pc->constant);
    return selection.receiver == receiver && selection.site == step.pc->constant;
  }

  static constexpr auto kOtherwise = outOfLine<selectInterfaceMethod>;
};

template <size_t kCount, class Route>
struct Call : ReadsArguments<kCount == kManyArguments ? 1 : kCount> {
  NIB_HANDLER {
    if (!Route::isQuick(step)) [[unlikely]] {
      return Route::kOtherwise(step.pc, step.registers);
    }
    const Method* method = Route::target(step);
    return callMethod(step, argumentCount<kCount>(method), method);
  }
};

inline Result<Slot> runIntrinsic(const Method* method, Slot* arguments) {
  return fromShortAddress<std::remove_pointer_t<NativeFunction>>(method->intrinsic)(arguments);
}

// Once the method has been translated, it starts by trying its intrinsic, which would only decline again.
[[gnu::noinline]] inline bool callAfterDeclining(Pc pc, Slot* registers) {
  const PlainStep step{pc, registers, {}};
  const Method* method = Exactly::target(step);
  Slot* callee = pushFrame(step, method->argumentSlots, method);
  const Pc entry = entryOf(method);
  const bool triesIntrinsic =
      method->intrinsic != 0 && method->code != nullptr && entry == method->code->instructions.data();
  return startMethod(triesIntrinsic ? entry + 1 : entry, callee, *callee);
}

template <size_t kCount>
struct CallWithoutFrame : ReadsArguments<kCount> {
  NIB_HANDLER {
    const Method* method = Exactly::target(step);
    const size_t count = argumentCount<kCount>(method);
    if (kCount > 0 && !argument<Ref>(step, 0) && !method->flags.isStatic()) [[unlikely]] {
      return leaveFor<throwNullPointer>(step);
    }
    const Result<Slot> result = runIntrinsic(method, copyArguments(step, count));
    if (result.failed()) [[unlikely]] {
      return callAfterDeclining(step.pc, step.registers);
    }
    return step.produce(result.value(), Instruction::lengthOfCall(count));
  }
};

struct CallLinkedSite : Reads<kNoOperand> {
  NIB_HANDLER {
    const auto* site = fromShortAddress<CallSite>(step.pc->constant);
    const Method* method = fromShortAddress<Method>(site->target);
    const size_t count = method->argumentSlots - 1;
    Slot* callee = pushFrame(step, count, method);
    callee[count] = Slot::of(site->appendix.get());
    return startMethod(entryOf(method), callee, *callee);
  }
};

// The last argument is a MemberName, and the others go to its method.
template <bool kSelects>
struct CallMemberName : Reads<kNoOperand> {
  NIB_HANDLER {
    const size_t count = step.pc->constant;
    const Method* method = targetOfMemberName(argument<Ref>(step, count - 1));
    const Ref receiver = argument<Ref>(step, 0);
    if (!method->flags.isStatic() && !receiver) [[unlikely]] {
      return leaveFor<throwNullPointer>(step);
    }
    if constexpr (kSelects) {
      if (method->vtableIndex == Method::kNotVirtual) {
        return leaveFor<selectMemberName>(step);
      }
      method = receiver.klass()->virtualMethod(method->vtableIndex);
    }
    return callMethod(step, count, method);
  }
};

NIB_INLINE bool returnTo(Frame caller, Slot value) {
  caller.registers[caller.resumeAt[-1].result] = value;
  return dispatch(caller.resumeAt, caller.registers, value);
}

struct ReturnValue : Reads<kFirstOperand> {
  NIB_HANDLER { return returnTo(Frame{step.registers, step.pc}.caller(), first<Slot>(step)); }
};

struct ReturnNothing : Reads<kNoOperand> {
  NIB_HANDLER {
    const Frame caller = Frame{step.registers, step.pc}.caller();
    return dispatch(caller.resumeAt, caller.registers, step.latest);
  }
};

// For calls that could not tell that they would reach an intrinsic.
struct ReturnIfIntrinsicHandles : Reads<kNoOperand> {
  NIB_HANDLER {
    const Frame frame{step.registers, step.pc};
    const Result<Slot> result = runIntrinsic(frame.method(), step.registers);
    return result.failed() ? step.goOn() : returnTo(frame.caller(), result.value());
  }
};

}  // namespace nib::handlers
