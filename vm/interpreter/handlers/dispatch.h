// How handlers pass control on. The rules that every handler obeys:
//
// - An operation is a type with `template <class Next> static bool run(Pc, Slot*)`. It ends in a tail call: of
//   Next::run when it goes on as usual, which lets a superinstruction inline its successor, or of dispatch().
// - It takes the address of no local variable and has no destructor to run, since either would keep its C++ frame.
// - It writes whole slots, so that a later 8-byte read can be served from the store buffer.
// - It neither collects nor switches threads. What might is in slow_paths.h, reached through outOfLine<>.
// - It writes `result` last, so `result` may be one of its operands, and is unchanged if it throws.
#pragma once

#include "vm/interpreter/code.h"
#include "vm/interpreter/slow_paths.h"

#if defined(__clang__)
#define NIB_TAIL [[clang::musttail]] return
#else
#define NIB_TAIL return
#endif

// Declares the `run` of an operation.
#define NIB_HANDLER    \
  template <class Next> \
  [[gnu::always_inline]] static bool run([[maybe_unused]] Pc pc, [[maybe_unused]] Slot* registers)

namespace nib::handlers {

// Returns when the call from C++ ends: true for a return, false for an exception.
using Handler = bool(Pc pc, Slot* registers);

// See profile.cpp.
void countDispatch(Pc pc);

[[gnu::always_inline]] inline bool dispatch(Pc pc, Slot* registers) {
#ifdef NIB_PROFILE_OPERATIONS
  countDispatch(pc);
#endif
  NIB_TAIL fromShortAddress<Handler>(pc->handler)(pc, registers);
}

// Runs the operations one after another, then dispatches.
template <class... Operations>
struct Sequence {
  [[gnu::always_inline]] static bool run(Pc pc, Slot* registers) { NIB_TAIL dispatch(pc, registers); }
};

template <class First, class... Rest>
struct Sequence<First, Rest...> {
  [[gnu::always_inline]] static bool run(Pc pc, Slot* registers) {
    NIB_TAIL First::template run<Sequence<Rest...>>(pc, registers);
  }
};

template <class... Operations>
[[gnu::hot, gnu::aligned(32)]] bool handle(Pc pc, Slot* registers) {
  NIB_TAIL Sequence<Operations...>::run(pc, registers);
}

template <SlowPath* kSlowPath>
[[gnu::noinline]] bool outOfLine(Pc pc, Slot* registers) {
  const Continuation next = kSlowPath(pc, registers);
  NIB_TAIL dispatch(next.pc, next.registers);
}

// An operation that has no fast path.
template <SlowPath* kSlowPath>
struct OutOfLine {
  NIB_HANDLER { NIB_TAIL outOfLine<kSlowPath>(pc, registers); }
};

// Where the second operand comes from.
struct Register {
  template <class T>
  static T read(Pc pc, const Slot* registers) {
    return registers[pc->second].as<T>();
  }
};

struct Wide {
  template <class T>
  static T read(Pc pc, const Slot* /*registers*/) {
    return Slot{sizeof(T) == 8 ? pc->wide() : pc->constant}.as<T>();
  }
};

struct Immediate {
  template <class T>
  static T read(Pc pc, const Slot* /*registers*/) {
    return static_cast<int32_t>(pc->immediate());
  }
};

template <class T>
T firstOperand(Pc pc, const Slot* registers) {
  return registers[pc->first].as<T>();
}

}  // namespace nib::handlers
