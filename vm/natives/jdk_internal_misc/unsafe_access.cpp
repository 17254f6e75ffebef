// Every read, write and atomic update of Unsafe.
//
// All Java threads share one OS thread and none is preempted inside an intrinsic, so each ordering is the
// plain access and a fence is nothing. The forms that the library writes in Java are bound too, to save their
// calls.
#include <cstring>

#include "vm/natives/native.h"

namespace nib {
namespace {

// With no object, the offset is an address.
void* locate(Ref object, int64_t offset) {
  return reinterpret_cast<void*>((object ? object.address() : 0) + offset);
}

template <class T>
T unsafeGet(Ref /*unsafe*/, Ref object, int64_t offset) {
  std::conditional_t<std::is_same_v<T, bool>, int8_t, T> value;
  std::memcpy(static_cast<void*>(&value), locate(object, offset), sizeof value);
  return value;
}

template <class T>
void unsafePut(Ref /*unsafe*/, Ref object, int64_t offset, T value) {
  if constexpr (std::is_same_v<T, Ref>) {
    object.set(offset, value);
  } else {
    std::memcpy(locate(object, offset), &value, sizeof value);
  }
}

template <class T>
T compareAndExchange(Ref unsafe, Ref object, int64_t offset, T expected, T value) {
  const T found = unsafeGet<T>(unsafe, object, offset);
  if (found == expected) {
    unsafePut(unsafe, object, offset, value);
  }
  return found;
}

template <class T>
bool compareAndSet(Ref unsafe, Ref object, int64_t offset, T expected, T value) {
  return compareAndExchange(unsafe, object, offset, expected, value) == expected;
}

template <class T>
T getAndSet(Ref unsafe, Ref object, int64_t offset, T value) {
  const T found = unsafeGet<T>(unsafe, object, offset);
  unsafePut(unsafe, object, offset, value);
  return found;
}

enum class Update : uint8_t { kAdd, kOr, kAnd };

template <class T, Update kUpdate>
T getAndUpdate(Ref unsafe, Ref object, int64_t offset, T operand) {
  const T found = unsafeGet<T>(unsafe, object, offset);
  const auto sum = static_cast<T>(static_cast<uint64_t>(found) + static_cast<uint64_t>(operand));
  unsafePut<T>(unsafe, object, offset,
               kUpdate == Update::kAdd  ? sum
               : kUpdate == Update::kOr ? found | operand
                                        : found & operand);
  return found;
}

// The plain and unaligned forms have overloads, and so need their descriptors.
#define NIB_UNSAFE_PLAIN(Name, T, type)                              \
  intrinsic<unsafeGet<T>>("get" Name, "(Ljava/lang/Object;J)" type), \
      intrinsic<unsafePut<T>>("put" Name, "(Ljava/lang/Object;J" type ")V")

#define NIB_UNSAFE_ACCESS(Name, T, type)                                                             \
  NIB_UNSAFE_PLAIN(Name, T, type), intrinsic<unsafeGet<T>>("get" Name "Volatile"),                   \
      intrinsic<unsafeGet<T>>("get" Name "Acquire"), intrinsic<unsafeGet<T>>("get" Name "Opaque"),   \
      intrinsic<unsafePut<T>>("put" Name "Volatile"), intrinsic<unsafePut<T>>("put" Name "Release"), \
      intrinsic<unsafePut<T>>("put" Name "Opaque")

#define NIB_UNSAFE_ATOMIC(Name, T)                                                                          \
  intrinsic<compareAndSet<T>>("compareAndSet" Name), intrinsic<compareAndSet<T>>("weakCompareAndSet" Name), \
      intrinsic<compareAndExchange<T>>("compareAndExchange" Name), intrinsic<getAndSet<T>>("getAndSet" Name)

#define NIB_UNSAFE_ARITHMETIC(Name, T)                                 \
  intrinsic<getAndUpdate<T, Update::kAdd>>("getAndAdd" Name),          \
      intrinsic<getAndUpdate<T, Update::kOr>>("getAndBitwiseOr" Name), \
      intrinsic<getAndUpdate<T, Update::kAnd>>("getAndBitwiseAnd" Name)

// clang-format off
NIB_NATIVES(unsafeAccessNatives, "jdk/internal/misc/Unsafe",
            NIB_UNSAFE_ACCESS("Reference", Ref, "Ljava/lang/Object;"),
            NIB_UNSAFE_ACCESS("Int", int32_t, "I"),
            NIB_UNSAFE_ACCESS("Long", int64_t, "J"),
            NIB_UNSAFE_ACCESS("Boolean", bool, "Z"),
            NIB_UNSAFE_ACCESS("Byte", int8_t, "B"),
            NIB_UNSAFE_ACCESS("Char", char16_t, "C"),
            NIB_UNSAFE_ACCESS("Short", int16_t, "S"),
            NIB_UNSAFE_ACCESS("Float", int32_t, "F"),
            NIB_UNSAFE_ACCESS("Double", int64_t, "D"),
            NIB_UNSAFE_PLAIN("CharUnaligned", char16_t, "C"),
            NIB_UNSAFE_PLAIN("ShortUnaligned", int16_t, "S"),
            NIB_UNSAFE_PLAIN("IntUnaligned", int32_t, "I"),
            NIB_UNSAFE_PLAIN("LongUnaligned", int64_t, "J"),
            NIB_UNSAFE_ATOMIC("Reference", Ref),
            NIB_UNSAFE_ATOMIC("Int", int32_t),
            NIB_UNSAFE_ATOMIC("Long", int64_t),
            NIB_UNSAFE_ATOMIC("Byte", int8_t),
            NIB_UNSAFE_ATOMIC("Short", int16_t),
            NIB_UNSAFE_ARITHMETIC("Int", int32_t),
            NIB_UNSAFE_ARITHMETIC("Long", int64_t),
            intrinsic<nothingToDo>("loadFence"),
            intrinsic<nothingToDo>("storeFence"),
            intrinsic<nothingToDo>("fullFence"));
// clang-format on

}  // namespace
}  // namespace nib
