// How handlers pass control on. The rules that every handler obeys:
//
// - An operation is a type with `static bool run(auto step)`. It ends by returning one of the step's ways
// out, each
//   a tail call. Going on to the next instruction is what a superinstruction inlines.
// - It takes the address of no local variable and has no destructor to run, since either would keep its C++
// frame.
// - It writes whole slots, so that a later 8-byte read can be served from the store buffer.
// - It neither collects nor switches threads. What might is in slow_paths.h, reached through leaveFor<>.
// - It writes `result` last, so `result` may be one of its operands, and is unchanged if it throws.
// - The latest result also travels in a machine register. Reading it back from the frame takes some eight
// cycles,
//   more than most operations do, so each has variants that take one operand from there: those in `kReads`.
#pragma once

#include "vm/interpreter/code.h"
#include "vm/interpreter/operations.h"
#include "vm/interpreter/slow_paths.h"

#define NIB_INLINE [[gnu::always_inline]] inline
#define NIB_HANDLER [[gnu::always_inline]] static bool run([[maybe_unused]] auto step)

namespace nib::handlers {

// Returns when the call from C++ ends: true for a return, false for an exception.
using Handler = bool(Pc pc, Slot* registers, Slot latest);

// See profile.cpp.
void countDispatch(Pc pc);

NIB_INLINE bool dispatch(Pc pc, Slot* registers, Slot latest) {
#ifdef NIB_PROFILE_OPERATIONS
  countDispatch(pc);
#endif
  return fromShortAddress<Handler>(pc->handler)(pc, registers, latest);
}

NIB_INLINE Pc instructionAt(uint32_t address) { return fromShortAddress<const Instruction>(address); }

template <SlowPath* kSlowPath>
[[gnu::noinline]] bool outOfLine(Pc pc, Slot* registers) {
  const Continuation next = kSlowPath(pc, registers);
  return dispatch(next.pc(), next.registers(), next.latest());
}

// One instruction about to run. `Next` runs the one that follows.
template <Forwarded kForwarded, class Next>
struct Step {
  Pc pc;
  Slot* registers;
  Slot latest;

  template <class T, Forwarded kOperand>
  [[nodiscard]] NIB_INLINE T read(uint16_t index) const {
    if constexpr (kOperand == kForwarded) {
      return latest.as<T>();
    } else {
      return *reinterpret_cast<const std::conditional_t<(sizeof(T) < 4), int32_t, T>*>(registers + index);
    }
  }

  // The ways out.
  [[nodiscard]] NIB_INLINE bool goOn() const { return Next::run(pc + 1, registers, latest); }
  [[nodiscard]] NIB_INLINE bool goOnAt(Pc next) const { return Next::run(next, registers, latest); }
  [[nodiscard]] NIB_INLINE bool branchTo(uint32_t target) const {
    return dispatch(instructionAt(target), registers, latest);
  }

  template <class T>
  [[nodiscard]] NIB_INLINE bool produce(T value, size_t length = 1) const {
    const Slot result = Slot::of(value);
    *reinterpret_cast<std::conditional_t<std::is_same_v<T, double>, double, uint64_t>*>(
        registers + pc[length - 1].result) =
        std::bit_cast<std::conditional_t<std::is_same_v<T, double>, double, uint64_t>>(result);
    return Next::run(pc + length, registers, result);
  }
};

template <class T>
NIB_INLINE T first(auto step) {
  return step.template read<T, Forwarded::kFirst>(step.pc->first);
}

template <class T>
NIB_INLINE T second(auto step) {
  return step.template read<T, Forwarded::kSecond>(step.pc->second);
}

template <class T>
NIB_INLINE T third(auto step) {
  return step.template read<T, Forwarded::kThird>(step.pc->third);
}

template <SlowPath* kSlowPath>
NIB_INLINE bool leaveFor(auto step) {
  return outOfLine<kSlowPath>(step.pc, step.registers);
}

// Sets of operands, for `kReads`.
inline constexpr unsigned kNoOperand = 0;
inline constexpr unsigned kFirstOperand = 1U << static_cast<unsigned>(Forwarded::kFirst);
inline constexpr unsigned kSecondOperand = 1U << static_cast<unsigned>(Forwarded::kSecond);
inline constexpr unsigned kThirdOperand = 1U << static_cast<unsigned>(Forwarded::kThird);

template <unsigned kOperands>
struct Reads {
  static constexpr unsigned kReads = kOperands;
};

// An operation that has no fast path.
template <SlowPath* kSlowPath>
struct OutOfLine : Reads<kNoOperand> {
  NIB_HANDLER { return leaveFor<kSlowPath>(step); }
};

// Where the second operand comes from.
struct Register : Reads<kSecondOperand> {
  template <class T>
  NIB_INLINE static T read(auto step) {
    return second<T>(step);
  }
};

struct Wide : Reads<kNoOperand> {
  template <class T>
  NIB_INLINE static T read(auto step) {
    return Slot{sizeof(T) == 8 ? step.pc->wide() : step.pc->constant}.template as<T>();
  }
};

struct Immediate : Reads<kNoOperand> {
  template <class T>
  NIB_INLINE static T read(auto step) {
    return static_cast<int32_t>(step.pc->immediate());
  }
};

}  // namespace nib::handlers
