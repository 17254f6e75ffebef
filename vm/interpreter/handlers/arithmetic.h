// Moves, arithmetic and conversions (JVMS 2.11.3, 2.11.4).
#pragma once

#include <limits>
#include <type_traits>

#include "vm/interpreter/handlers/dispatch.h"

namespace nib::handlers {

// Java's integers wrap around, as C++'s do only when unsigned.
template <class T>
auto wrapping(T value) {
  if constexpr (std::is_integral_v<T>) {
    return static_cast<std::make_unsigned_t<T>>(value);
  } else {
    return value;
  }
}

template <class T>
unsigned shiftDistance(T distance) {
  return distance & (sizeof(T) * 8 - 1);
}

#define NIB_FUNCTION(Name, ...)           \
  struct Name {                           \
    template <class T>                    \
    static T apply(T left, T right) {     \
      return static_cast<T>(__VA_ARGS__); \
    }                                     \
  }

NIB_FUNCTION(Add, wrapping(left) + wrapping(right));
NIB_FUNCTION(Subtract, wrapping(left) - wrapping(right));
NIB_FUNCTION(Multiply, wrapping(left) * wrapping(right));
NIB_FUNCTION(And, (left & right));
NIB_FUNCTION(Or, left | right);
NIB_FUNCTION(Xor, left ^ right);
NIB_FUNCTION(ShiftLeft, wrapping(left) << shiftDistance(right));
NIB_FUNCTION(ShiftRight, left >> shiftDistance(right));
NIB_FUNCTION(ShiftRightUnsigned, wrapping(left) >> shiftDistance(right));

#undef NIB_FUNCTION

struct Negate {
  template <class T>
  static T apply(T value) {
    return static_cast<T>(-wrapping(value));
  }
};

// The processor traps on the most negative integer divided by -1.
struct Divide {
  template <class T>
  static T apply(T left, T right) {
    return std::is_integral_v<T> && right == -1 ? Negate::apply(left) : left / right;
  }
};

struct Remainder {
  template <class T>
  static T apply(T left, T right) {
    if constexpr (std::is_integral_v<T>) {
      return right == -1 ? 0 : left % right;
    } else {
      return static_cast<T>(__builtin_fmod(left, right));
    }
  }
};

template <int32_t kUnordered>
struct Compare {
  template <class T>
  static int32_t apply(T left, T right) {
    return left < right ? -1 : left > right ? 1 : left == right ? 0 : kUnordered;
  }
};

struct SquareRootOf {
  static double apply(double value) { return __builtin_sqrt(value); }
};

struct Absolute {
  static double apply(double value) { return __builtin_fabs(value); }
  static int32_t apply(int32_t value) { return static_cast<int32_t>(value < 0 ? 0U - value : value); }
};

struct Minimum {
  static int32_t apply(int32_t left, int32_t right) { return left < right ? left : right; }
};

struct Maximum {
  static int32_t apply(int32_t left, int32_t right) { return left > right ? left : right; }
};

template <class To>
struct ConvertTo {
  template <class From>
  static To apply(From value) {
    if constexpr (std::is_floating_point_v<From> && std::is_integral_v<To>) {
      constexpr From kBound = -static_cast<From>(std::numeric_limits<To>::min());
      if (!(value > -kBound && value < kBound)) [[unlikely]] {
        return value > 0 ? std::numeric_limits<To>::max() : value < 0 ? std::numeric_limits<To>::min() : 0;
      }
    }
    return static_cast<To>(value);
  }
};

// Move reads `second`.
template <class Source>
struct Copy : Reads<Source::kReads> {
  NIB_HANDLER { return step.produce(Source::template read<int64_t>(step)); }
};

template <class T, class Function>
struct Unary : Reads<kFirstOperand> {
  NIB_HANDLER { return step.produce(Function::apply(first<T>(step))); }
};

template <class T, class Function, class Source>
struct Binary : Reads<kFirstOperand | Source::kReads> {
  static constexpr bool kDivides = std::is_same_v<Function, Divide> || std::is_same_v<Function, Remainder>;

  NIB_HANDLER {
    const T right = Source::template read<T>(step);
    if (kDivides && std::is_integral_v<T> && right == 0) [[unlikely]] {
      return leaveFor<throwDivisionByZero>(step);
    }
    return step.produce(Function::apply(first<T>(step), right));
  }
};

}  // namespace nib::handlers
