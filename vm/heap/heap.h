// Allocation and collection. The rules of the collector:
//
// - It runs only inside a call that returns a Result, when every thread is stopped at a safe point.
// - New objects are bump-allocated, already zeroed, in eden. A young collection copies the survivors to a
//   survivor space, and those that survive twice to the old generation. Large arrays start out old.
// - A full collection empties the young generation, then marks the old one and slides it together.
// - Permanent objects neither move nor die. Their reference fields are roots, but see unloading.h.
// - Its decisions depend on sizes alone, never on time, so a seeded run repeats them.
#pragma once

#include <cstdint>

#include "vm/heap/ref.h"
#include "vm/support/result.h"

namespace nib::heap {

inline constexpr size_t kLargestHeap = 28 * kGiB;

struct Settings {
  size_t maximumSize = 0;  // -Xmx; 0 means a quarter of the machine's memory
  size_t initialSize = 0;  // -Xms: no full collection happens below this
  bool verbose = false;    // -verbose:gc
  bool stress = false;     // collect at every allocation
};

// Call once before any allocation, after the image has been mapped. May be called again to change the
// settings.
void configure(const Settings& settings);

// The zeroed part of eden that is still free.
struct Nursery {
  uintptr_t top;
  uintptr_t limit;
};
extern constinit Nursery nursery;

// Allocates `size` bytes, a multiple of 8, if that needs no collection; otherwise returns null.
inline Ref tryAllocate(uint32_t classAddress, size_t size) {
  const uintptr_t start = nursery.top;
  if (start + size > nursery.limit) [[unlikely]] {
    return {};
  }
  nursery.top = start + size;
  *reinterpret_cast<uint32_t*>(start) = classAddress;
  const Ref object = Ref::fromAddress(start);
  if (!object) {
    __builtin_unreachable();
  }
  return object;
}

constexpr size_t arraySize(size_t length, unsigned elementShift) {
  return roundUp(kArrayDataOffset + (length << elementShift), kObjectAlignment);
}

inline Ref tryAllocateArray(uint32_t classAddress, unsigned elementShift, uint32_t length) {
  const Ref array = tryAllocate(classAddress, arraySize(length, elementShift));
  if (array) {
    array.at<uint32_t>(kArrayLengthOffset) = length;
  }
  return array;
}

// An instance of an initialized class with all fields zero. It is registered if the class has a finalizer.
Result<Ref> newInstance(Class* klass);

// Throws NegativeArraySizeException and OutOfMemoryError.
Result<Ref> newArray(Class* arrayClass, int32_t length);

// A shallow copy of an instance or an array, as Object.clone makes it.
Result<Ref> clone(Ref original);

// Copies references between or within arrays, with the write barrier and with no type check.
void copyRefs(Ref* to, const Ref* from, size_t count);

// Zeroed memory in the permanent space. This never collects.
uintptr_t allocatePermanent(size_t size);

// Declares that a field in the permanent space holds a reference.
void addPermanentRoot(const Ref* field);

size_t sizeOf(Ref object);

// A full collection, as System.gc asks for.
void collect();

struct Usage {
  size_t used;
  size_t committed;
  size_t maximum;
  size_t youngUsed;
  size_t youngCommitted;
  size_t survivorUsed;
  uint64_t youngCollections;
  uint64_t fullCollections;
  uint64_t youngNanoseconds;
  uint64_t fullNanoseconds;
};
Usage usage();

// References that the collector has cleared and the Reference Handler thread has not taken yet, chained
// through Reference.discovered.
bool hasPendingReferences();
Ref takePendingReferences();

// Called after a collection that leaves references pending. It may make threads ready, but not switch or
// allocate.
extern void (*onPendingReferences)();

}  // namespace nib::heap
