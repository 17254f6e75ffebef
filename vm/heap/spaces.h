// What the allocator and the two collectors share. Nothing outside heap/ and image/ includes this.
#pragma once

#include <vector>

#include "vm/classes/class.h"
#include "vm/heap/heap.h"

namespace nib::heap {

inline constexpr size_t kLargestEden = 256 * kMiB;

// The young collector copies this many bytes even for a smaller object, so they dirty the space beyond its
// top.
inline constexpr size_t kShortCopy = 48;

struct Space {
  uintptr_t start;
  uintptr_t top;

  size_t used() const { return top - start; }
  bool contains(Ref object) const { return object.address() - start < used(); }
};

extern constinit Space permanentSpace;
extern constinit Space oldSpace;
extern constinit Space survivorSpace;

struct YoungCollection {
  size_t copiedBytes;
  size_t rootCount;
};

// Empties eden. Objects that do not fit in a survivor space of `survivorCapacity` bytes become old.
YoungCollection collectYoung(size_t survivorCapacity);

enum class Thoroughness : uint8_t {
  kRoutine,     // leaves the dead objects in place if they are few
  kComplete,    // frees them all
  kLastResort,  // and clears soft references
};

// The young generation must be empty.
void collectOld(Thoroughness thoroughness);

void reserveRememberedSet();

// Empties the remembered set's list of dirty bitmap words, and returns what it held.
std::vector<uint32_t> takeDirtyWords();

// Which 4-byte fields of the permanent space hold references, one bit each.
std::span<const uint64_t> permanentRootBitmap();

// Takes the field out of that bitmap. False if it was not in it.
bool removePermanentRoot(const Ref* field);

inline size_t sizeOf(Ref object, const Class* klass) {
  return klass->isArray() ? arraySize(object.length(), klass->elementShift) : klass->instanceSize;
}

// Calls visit(Ref*) on each reference field, other than the referent of a java.lang.ref.Reference.
template <class Visit>
void visitFields(Ref object, const Class* klass, Visit&& visit) {
  if (klass->shape == Shape::kReferenceArray) {
    for (Ref& element : object.elements<Ref>()) {
      visit(&element);
    }
    return;
  }
  for (const uint32_t offset : klass->referenceOffsets) {
    visit(&object.at<Ref>(offset));
  }
}

}  // namespace nib::heap
