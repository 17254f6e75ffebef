// Natives. Each is a plain C++ function, bound by name at its first call through a table at the end of its
// file:
//
//   Result<Ref> getName(Class* self) { ... }
//   NIB_NATIVES(classNatives, "java/lang/Class", native<getName>("getName0"), ...);
//
// Parameters follow the Java method's, after the receiver if there is one:
//   bool, int8_t, char16_t, int16_t, int32_t, int64_t, float, double
//   Ref            for an object that is not used after an allocation or a thread switch
//   const Handle&  for one that is
//   Class*         for a java.lang.Class; null becomes nullptr
// Unused parameters at the end may be left out. The return type is void, one of those but Handle, or a Result
// of one.
//
// native<f> runs in a frame of its own; it may throw, allocate, block and call Java. Bound to a method that
// has bytecode, it replaces the bytecode.
//
// intrinsic<f> runs without a frame, so it must do none of these; heap::tryAllocate is allowed. If it returns
// std::optional (or Handled, for a void method) it may decline, before it has changed anything, and then the
// method's bytecode or its native<> runs. That suits the common case of a hot method, and leaves every
// exception to the original.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <utility>

#include "vm/classes/class.h"
#include "vm/heap/handle.h"
#include "vm/runtime/slot.h"
#include "vm/support/result.h"

namespace nib {

// For a native, failure means that it threw; for an intrinsic, that it declined.
using NativeFunction = Result<Slot> (*)(Slot* arguments);

enum class Handled : bool { kNo, kYes };

struct NativeBinding {
  const char* name;
  const char* descriptor;  // null matches any
  NativeFunction function;
  bool isIntrinsic;
};

struct NativeTable {
  const char* className;
  std::span<const NativeBinding> bindings;
};

struct BoundNative {
  NativeFunction native;
  NativeFunction intrinsic;
};

// What is bound to a method of the JDK; either may be null.
BoundNative findNative(const Method* method);

// Fills in Method::native and Method::intrinsic, once.
void bindNatives(Method* method);

std::span<const NativeTable* const> allNativeTables();

namespace detail {

template <class T>
auto fromSlot(Slot slot) {
  if constexpr (std::is_same_v<T, Class*>) {
    return slot.as<Ref>() ? classOfMirror(slot.as<Ref>()) : nullptr;
  } else if constexpr (std::is_same_v<T, Handle>) {
    return slot.as<Ref>();
  } else {
    return slot.as<T>();
  }
}

template <class T>
Result<Slot> toResult(const T& value) {
  if constexpr (std::is_same_v<T, Class*>) {
    return Slot::of(value != nullptr ? value->mirror : Ref());
  } else if constexpr (std::is_same_v<T, Handled>) {
    return value == Handled::kYes ? Result<Slot>(Slot{}) : Thrown{};
  } else if constexpr (std::is_same_v<T, Status>) {
    return value.failed() ? Result<Slot>(Thrown{}) : Slot{};
  } else if constexpr (std::is_same_v<T, Thrown>) {
    return value;
  } else if constexpr (requires { value.failed(); }) {
    return value.failed() ? Thrown{} : toResult(value.value());
  } else if constexpr (requires { value.has_value(); }) {
    return value.has_value() ? toResult(*value) : Thrown{};
  } else {
    return Slot::of(value);
  }
}

template <auto kFunction>
struct NativeThunk;

template <class Return, class... Parameters, Return (*kFunction)(Parameters...)>
struct NativeThunk<kFunction> {
  static constexpr size_t slotOf(size_t parameter) {
    constexpr std::array<size_t, sizeof...(Parameters)> kCounts{
        kSlotCount<std::remove_cvref_t<Parameters>>...};
    size_t slot = 0;
    for (size_t index = 0; index < parameter; ++index) {
      slot += kCounts.at(index);
    }
    return slot;
  }

  template <size_t... kIndex>
  static Return apply([[maybe_unused]] Slot* arguments, std::index_sequence<kIndex...> /*unused*/) {
    return kFunction(fromSlot<std::remove_cvref_t<Parameters>>(
        arguments[std::integral_constant<size_t, slotOf(kIndex)>()])...);
  }

  static Result<Slot> run(Slot* arguments) {
    if constexpr (std::is_void_v<Return>) {
      apply(arguments, std::index_sequence_for<Parameters...>());
      return Slot{};
    } else {
      return toResult(apply(arguments, std::index_sequence_for<Parameters...>()));
    }
  }
};

}  // namespace detail

template <auto kFunction>
constexpr NativeBinding native(const char* name, const char* descriptor = nullptr) {
  return {name, descriptor, &detail::NativeThunk<kFunction>::run, false};
}

template <auto kFunction>
constexpr NativeBinding intrinsic(const char* name, const char* descriptor = nullptr) {
  return {name, descriptor, &detail::NativeThunk<kFunction>::run, true};
}

// For a native whose only job is to set up JNI. registerNatives, initIDs and initNative need no binding at
// all.
inline void nothingToDo() {}

}  // namespace nib

// The linker gathers the tables. A class may have several.
#define NIB_NATIVES(table, className, ...)                               \
  constexpr std::array table##Bindings{__VA_ARGS__};                     \
  constexpr ::nib::NativeTable table##Table{className, table##Bindings}; \
  [[gnu::used, gnu::section("nib_natives")]] constinit const ::nib::NativeTable* const table = &table##Table
