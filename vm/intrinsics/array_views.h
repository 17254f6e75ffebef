// Checked views of Java arrays for intrinsics, which decline when a check fails.
#pragma once

#include <optional>
#include <span>

#include "threads/work.h"
#include "vm/classes/class.h"
#include "vm/heap/heap.h"

namespace nib {

// Whether `count` items from `start` on lie within `length`.
constexpr bool isWithin(int64_t start, int64_t count, int64_t length) {
  return start >= 0 && count >= 0 && start + count <= length;
}

// `count` Ts from `start` on, in an array of any primitive type; nothing if the array is null or too short.
// The caller is taken to work through them.
template <class T>
std::optional<std::span<T>> sliceOf(Ref array, int64_t start, int64_t count) {
  if (!array ||
      !isWithin(start, count, (int64_t{array.length()} << array.klass()->elementShift) / sizeof(T))) {
    return {};
  }
  threads::chargeWork(count * sizeof(T));
  return std::span<T>(array.elements<T>().data() + start, count);
}

// Null if there is no room without a collection.
inline Ref tryNewArray(const Class* arrayClass, size_t length) {
  return length > INT32_MAX
             ? Ref()
             : heap::tryAllocateArray(shortAddress(arrayClass), arrayClass->elementShift, length);
}

inline std::optional<Ref> ifAllocated(Ref object) { return object ? std::optional(object) : std::nullopt; }

template <class T>
T withBytesReversed(T value) {
  return static_cast<T>(__builtin_bswap64(value) >> (64 - 8 * sizeof(T)));
}

// The hash of strings and arrays: each element is added to 31 times the hash so far.
template <class T>
int32_t polynomialHash(uint32_t hash, std::span<T> elements) {
  for (const T element : elements) {
    hash = hash * 31 + static_cast<uint32_t>(element);
  }
  return static_cast<int32_t>(hash);
}

}  // namespace nib
