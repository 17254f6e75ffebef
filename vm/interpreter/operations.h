// The instruction set. One line here makes an Operation, its name and its handler.
//
// X(name, implementation): the implementations are in handlers/. Unless a comment says otherwise, an
// operation reads the registers `first` and `second` and writes the register `result`. A name that ends in K
// has a constant in place of `second`.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

// clang-format off
#define NIB_BINARY(X, name, Type, Function) \
  X(name, Binary<Type, Function, Register>) \
  X(name##K, Binary<Type, Function, Wide>)

#define NIB_FLOATING(X, prefix, Type) \
  NIB_BINARY(X, prefix##Add, Type, Add) \
  NIB_BINARY(X, prefix##Subtract, Type, Subtract) \
  NIB_BINARY(X, prefix##Multiply, Type, Multiply) \
  NIB_BINARY(X, prefix##Divide, Type, Divide) \
  NIB_BINARY(X, prefix##Remainder, Type, Remainder) \
  X(prefix##Negate, Unary<Type, Negate>)

#define NIB_INTEGRAL(X, prefix, Type) \
  NIB_FLOATING(X, prefix, Type) \
  NIB_BINARY(X, prefix##And, Type, And) \
  NIB_BINARY(X, prefix##Or, Type, Or) \
  NIB_BINARY(X, prefix##Xor, Type, Xor) \
  NIB_BINARY(X, prefix##ShiftLeft, Type, ShiftLeft) \
  NIB_BINARY(X, prefix##ShiftRight, Type, ShiftRight) \
  NIB_BINARY(X, prefix##ShiftRightUnsigned, Type, ShiftRightUnsigned)

// In the order of the JVM's ifeq to ifge, where each test is beside its opposite.
#define NIB_BRANCHES(X, prefix, suffix, Type, Source) \
  X(prefix##Equal##suffix, Branch<Type, Equal, Source>) \
  X(prefix##NotEqual##suffix, Branch<Type, Not<Equal>, Source>) \
  X(prefix##Less##suffix, Branch<Type, Less, Source>) \
  X(prefix##NotLess##suffix, Branch<Type, Not<Less>, Source>)

#define NIB_ACCESSES(X, get, put, Place) \
  X(get##Byte, Get<Place, int8_t>) \
  X(get##Char, Get<Place, char16_t>) \
  X(get##Short, Get<Place, int16_t>) \
  X(get##Word, Get<Place, int32_t>) \
  X(get##Long, Get<Place, int64_t>) \
  X(put##Boolean, Put<Place, bool>) \
  X(put##Byte, Put<Place, int8_t>) \
  X(put##Short, Put<Place, int16_t>) \
  X(put##Word, Put<Place, int32_t>) \
  X(put##Long, Put<Place, int64_t>) \
  X(put##Ref, Put<Place, Ref>)

// By the number of argument slots.
#define NIB_CALLS(X, name, Kind, ...) \
  X(name##0, Kind<0 __VA_OPT__(,) __VA_ARGS__>) \
  X(name##1, Kind<1 __VA_OPT__(,) __VA_ARGS__>) \
  X(name##2, Kind<2 __VA_OPT__(,) __VA_ARGS__>) \
  X(name##3, Kind<3 __VA_OPT__(,) __VA_ARGS__>) \
  X(name##4, Kind<4 __VA_OPT__(,) __VA_ARGS__>) \
  X(name##5, Kind<5 __VA_OPT__(,) __VA_ARGS__>) \
  X(name##Many, Kind<kManyArguments __VA_OPT__(,) __VA_ARGS__>)

#define NIB_OPERATIONS(X) \
  /* Branches go to the Instruction at `constant`. K compares with `immediate`. */ \
  /* References compare as ints. */ \
  NIB_BRANCHES(X, If, , int32_t, Register) \
  NIB_BRANCHES(X, If, K, int32_t, Immediate) \
  NIB_BRANCHES(X, IfLong, , int64_t, Register) \
  NIB_BRANCHES(X, IfLong, K, int64_t, Immediate) \
  NIB_BRANCHES(X, IfFloat, , float, Register) \
  NIB_BRANCHES(X, IfDouble, , double, Register) \
  /* Floating point needs two more, since NaN fails both `<` and `>=`. */ \
  X(IfFloatAtMost, Branch<float, AtMost, Register>) \
  X(IfFloatNotAtMost, Branch<float, Not<AtMost>, Register>) \
  X(IfDoubleAtMost, Branch<double, AtMost, Register>) \
  X(IfDoubleNotAtMost, Branch<double, Not<AtMost>, Register>) \
  /* The class is `immediate`. */ \
  X(IfInstance, BranchOnType<true>) \
  X(IfNotInstance, BranchOnType<false>) \
  /* Guards in front of an inlined method branch to an ordinary call. `immediate` is the Class or Method expected. */ \
  X(GuardClass, Guard<HasClass>) \
  X(GuardMethod, Guard<SelectsMethod>) \
  X(Goto, Jump) \
  X(Loop, PollAndJump) \
  /* `constant` is a SwitchTable. */ \
  X(TableSwitch, SwitchByIndex) \
  X(LookupSwitch, SwitchByKey) \
  \
  X(Move, Copy<Register>) \
  X(Constant, Copy<Wide>) \
  NIB_INTEGRAL(X, Int, int32_t) \
  NIB_INTEGRAL(X, Long, int64_t) \
  NIB_FLOATING(X, Float, float) \
  NIB_FLOATING(X, Double, double) \
  /* In the order of the JVM's i2l to dcmpg. */ \
  X(IntToLong, Unary<int32_t, ConvertTo<int64_t>>) \
  X(IntToFloat, Unary<int32_t, ConvertTo<float>>) \
  X(IntToDouble, Unary<int32_t, ConvertTo<double>>) \
  X(LongToInt, Unary<int64_t, ConvertTo<int32_t>>) \
  X(LongToFloat, Unary<int64_t, ConvertTo<float>>) \
  X(LongToDouble, Unary<int64_t, ConvertTo<double>>) \
  X(FloatToInt, Unary<float, ConvertTo<int32_t>>) \
  X(FloatToLong, Unary<float, ConvertTo<int64_t>>) \
  X(FloatToDouble, Unary<float, ConvertTo<double>>) \
  X(DoubleToInt, Unary<double, ConvertTo<int32_t>>) \
  X(DoubleToLong, Unary<double, ConvertTo<int64_t>>) \
  X(DoubleToFloat, Unary<double, ConvertTo<float>>) \
  X(IntToByte, Unary<int32_t, ConvertTo<int8_t>>) \
  X(IntToChar, Unary<int32_t, ConvertTo<char16_t>>) \
  X(IntToShort, Unary<int32_t, ConvertTo<int16_t>>) \
  X(LongCompare, Binary<int64_t, Compare<-1>, Register>) \
  X(FloatCompareLow, Binary<float, Compare<-1>, Register>) \
  X(FloatCompareHigh, Binary<float, Compare<1>, Register>) \
  X(DoubleCompareLow, Binary<double, Compare<-1>, Register>) \
  X(DoubleCompareHigh, Binary<double, Compare<1>, Register>) \
  /* Methods of Math. */ \
  X(SquareRoot, Unary<double, SquareRootOf>) \
  X(DoubleAbsolute, Unary<double, Absolute>) \
  X(IntAbsolute, Unary<int32_t, Absolute>) \
  NIB_BINARY(X, IntMinimum, int32_t, Minimum) \
  NIB_BINARY(X, IntMaximum, int32_t, Maximum) \
  \
  /* A put stores the register `third`. A field is at offset `constant` in the object `first`, a static at that */ \
  /* offset in the heap, and an element at index `second` in the array `first`. */ \
  NIB_ACCESSES(X, GetField, PutField, InObject) \
  NIB_ACCESSES(X, GetStatic, PutStatic, InStatics) \
  NIB_ACCESSES(X, GetElement, PutElement, InArray) \
  X(ArrayLength, LengthOfArray) \
  X(NullCheck, RequireNonNull) \
  /* The class is `constant`. An array's length is `first`; NewMultiArray has `second` lengths from there on. */ \
  X(New, AllocateInstance) \
  X(NewArray, AllocateArray) \
  X(NewMultiArray, OutOfLine<allocateMultiArray>) \
  X(CheckCast, Cast) \
  X(InstanceOf, TestType) \
  /* These two have the operands of a call, and make it if it is going to throw. */ \
  X(StringLength, LengthOfString) \
  X(StringCharAt, CharacterOfString) \
  \
  /* The callee's registers start at register `third`. `constant` is a Method, a vtable index or a CallSite. */ \
  NIB_CALLS(X, CallStatic, Call, Exactly) \
  NIB_CALLS(X, CallSpecial, Call, ExactlyOnReceiver) \
  NIB_CALLS(X, CallVirtual, Call, ThroughVtable) \
  NIB_CALLS(X, CallInterface, Call, ThroughInlineCache) \
  NIB_CALLS(X, CallIntrinsic, CallWithoutFrame) \
  X(CallWithAppendix, CallLinkedSite) \
  /* What method handles are made of. For the LinkTo pair, `constant` is the number of argument slots. */ \
  X(InvokeBasic, Call<kManyArguments, ThroughLambdaForm>) \
  X(LinkToStatic, CallMemberName<false>) \
  X(LinkToVirtual, CallMemberName<true>) \
  X(Return, ReturnValue) \
  X(ReturnVoid, ReturnNothing) \
  X(Throw, OutOfLine<throwOperand>) \
  \
  /* One pair for each way to lock; the last always goes out of line. */ \
  X(EnterTable, EnterMonitor<TableLocks>) \
  X(ExitTable, ExitMonitor<TableLocks>) \
  X(EnterThin, EnterMonitor<ThinLocks>) \
  X(ExitThin, ExitMonitor<ThinLocks>) \
  X(EnterElided, EnterMonitor<ElidedLocks>) \
  X(ExitElided, ExitMonitor<ElidedLocks>) \
  X(EnterObserved, OutOfLine<enterMonitorSlowly>) \
  X(ExitObserved, OutOfLine<exitMonitorSlowly>) \
  \
  /* Stands for an instruction whose symbolic reference is still unresolved, and rewrites itself. */ \
  X(Resolve, ResolveThenRun) \
  /* Lets the race detector see the access or the call that comes next. */ \
  X(Observe, OutOfLine<observeAccess>) \
  /* These begin a method. */ \
  X(Translate, OutOfLine<translateAndRun>) \
  X(RunNative, OutOfLine<runNative>) \
  X(TryIntrinsic, ReturnIfIntrinsicHandles) \
  X(CheckStack, OutOfLine<checkStackRoom>) \
  /* These end a call from C++. */ \
  X(ReturnToHost, Finish<true>) \
  X(ThrowToHost, Finish<false>)
// clang-format on

namespace nib {

struct Instruction;
struct Slot;

enum class Operation : uint16_t {
#define NIB_ENUMERATOR(name, ...) k##name,
  NIB_OPERATIONS(NIB_ENUMERATOR)
#undef NIB_ENUMERATOR
};

// Calls with more argument slots than any operation names.
inline constexpr size_t kManyArguments = 6;

// Operations come in runs, as the macros above lay them out.
constexpr Operation operator+(Operation base, size_t distance) {
  return static_cast<Operation>(static_cast<size_t>(base) + distance);
}

constexpr bool isConditionalBranch(Operation operation) { return operation <= Operation::kIfNotInstance; }
constexpr Operation oppositeBranch(Operation branch) {
  return Operation{} + (static_cast<size_t>(branch) ^ 1);
}

// Whether the operation can throw, collect or switch threads, and so needs a reference map.
constexpr bool canStop(Operation operation) {
  return operation >= Operation::kGetFieldByte || operation == Operation::kLoop ||
         (operation >= Operation::kIntDivide && operation <= Operation::kIntRemainderK) ||
         (operation >= Operation::kLongDivide && operation <= Operation::kLongRemainderK);
}

constexpr bool isCommutative(Operation operation) {
  using enum Operation;
  constexpr std::array kCommutative{kIfEqual,        kIfNotEqual, kIntAdd,    kIntMultiply,   kIntAnd,
                                    kIntOr,          kIntXor,     kLongAdd,   kLongMultiply,  kLongAnd,
                                    kLongOr,         kLongXor,    kFloatAdd,  kFloatMultiply, kDoubleAdd,
                                    kDoubleMultiply, kIntMinimum, kIntMaximum};
  for (const Operation commutative : kCommutative) {
    if (operation == commutative) {
      return true;
    }
  }
  return false;
}

// The get or put for a value of this type, in the run of NIB_ACCESSES that starts with `first`.
constexpr Operation accessOperation(Operation first, char type, bool isPut) {
  const size_t kind = std::string_view("ZBCSIFLJD").find(type);
  constexpr std::array<uint8_t, 9> kGets{0, 0, 1, 2, 3, 3, 3, 4, 4};
  constexpr std::array<uint8_t, 9> kPuts{5, 6, 7, 7, 8, 8, 10, 9, 9};
  return first + (isPut ? kPuts[kind] : kGets[kind]);
}

// Whether the next instruction in memory can run next.
constexpr bool fallsThrough(Operation operation) {
  return !(operation >= Operation::kGoto && operation <= Operation::kLookupSwitch) &&
         !(operation >= Operation::kReturn && operation <= Operation::kThrow);
}

// Whether the latest result is still the one from before, after this operation has run...
constexpr bool keepsLatest(Operation operation) {
  const auto isPutAmong = [=](Operation first) { return operation >= first + 5 && operation <= first + 10; };
  return operation <= Operation::kLookupSwitch || operation == Operation::kNullCheck ||
         isPutAmong(Operation::kGetFieldByte) || isPutAmong(Operation::kGetStaticByte) ||
         (isPutAmong(Operation::kGetElementByte) && operation != Operation::kPutElementRef);
}

// ...or is this operation's. It may be neither.
constexpr bool producesLatest(Operation operation) {
  return !keepsLatest(operation) && operation < Operation::kReturn && operation != Operation::kPutElementRef;
}

// The operand, if any, that is the latest result and so need not be read from the frame.
enum class Forwarded : uint8_t { kNothing, kFirst, kSecond, kThird };

// An operation together with that.
enum class Variant : uint16_t {};

constexpr Variant variantOf(Operation operation, Forwarded forwarded = Forwarded::kNothing) {
  return static_cast<Variant>(static_cast<unsigned>(operation) * 4 + static_cast<unsigned>(forwarded));
}
constexpr Operation operationOf(Variant variant) { return Operation{} + static_cast<size_t>(variant) / 4; }
constexpr Forwarded forwardedOf(Variant variant) {
  return static_cast<Forwarded>(static_cast<size_t>(variant) % 4);
}

// The short address of a handler, or 0 if the operation has no such variant.
uint32_t handlerOf(Operation operation, Forwarded forwarded = Forwarded::kNothing);

// A handler that runs several operations with one dispatch. Each stays a whole instruction, so a jump may
// land on any of them. What follows a Goto or a Loop is its target; what follows a branch is the instruction
// after it.
struct Superinstruction {
  static constexpr size_t kLongest = 5;

  std::array<Variant, kLongest> parts;
  uint8_t length;
  bool (*handler)(const Instruction*, Slot*, Slot);
};

// Sorted by their parts.
std::span<const Superinstruction> superinstructions();

}  // namespace nib
