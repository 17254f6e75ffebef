// Calls from C++ into Java. Arguments are Handles, Refs and Java's primitive types, the receiver first:
//
//   const int32_t hash = TRY(callVirtual<int32_t>(hashCodeMethod, object));
#pragma once

#include <array>
#include <span>

#include "vm/classes/linking.h"
#include "vm/classes/lookup.h"
#include "vm/heap/heap.h"
#include "vm/runtime/known.h"
#include "vm/runtime/slot.h"

namespace nib {

// Runs exactly this method, whose class must be linked. The arguments are copied before anything can move.
Result<Slot> invoke(Method* method, std::span<const Slot> arguments);

namespace detail {

// Holds a reference in a Handle, and any other argument as it is.
template <class T>
using Rooted = std::conditional_t<std::is_convertible_v<T, Ref>, Handle, T>;

template <class T>
void appendArgument(Slot*& next, const T& argument) {
  if constexpr (std::is_convertible_v<T, Ref>) {
    *next = Slot::of<Ref>(argument);
  } else {
    static_assert(std::is_arithmetic_v<T>);
    *next = Slot::of(argument);
  }
  next += kSlotCount<T>;
}

template <class Return, class... Arguments>
Result<Return> invokeWith(Method* method, const Arguments&... arguments) {
  std::array<Slot, (kSlotCount<Arguments> + ... + 0)> slots{};
  [[maybe_unused]] Slot* next = slots.data();
  (appendArgument(next, arguments), ...);
  [[maybe_unused]] const Slot result = TRY(invoke(method, slots));
  if constexpr (std::is_void_v<Return>) {
    return {};
  } else {
    return result.as<Return>();
  }
}

}  // namespace detail

// Runs exactly this method, after initializing its class.
template <class Return, class... Arguments>
Result<Return> call(Method* method, const Arguments&... arguments) {
  return [method](const detail::Rooted<Arguments>&... rooted) -> Result<Return> {
    TRY(initialize(method->owner));
    return detail::invokeWith<Return>(method, rooted...);
  }(arguments...);
}

// Runs the method that the receiver's class selects. The receiver must not be null.
template <class Return, class... Arguments>
Result<Return> callVirtual(Method* method, Ref receiver, const Arguments&... arguments) {
  Method* selected = TRY(selectMethod(receiver.klass(), method));  // collects only if it throws
  return detail::invokeWith<Return>(selected, receiver, arguments...);
}

// Allocates an object of the constructor's class and runs the constructor.
template <class... Arguments>
Result<Ref> construct(Method* constructor, const Arguments&... arguments) {
  return [constructor](const detail::Rooted<Arguments>&... rooted) -> Result<Ref> {
    TRY(initialize(constructor->owner));
    const Handle object = TRY(heap::newInstance(constructor->owner));
    TRY(detail::invokeWith<void>(constructor, object, rooted...));
    return *object;
  }(arguments...);
}

}  // namespace nib
