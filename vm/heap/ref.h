// A reference to a Java object, and the layout of objects.
//
//             0         4         8         12        16
//   instance  | class   | status  | fields ...
//   array     | class   | status  | length  | unused  | elements ...
//
// `class` is the 32-bit address of the Class. `status` is a monitors::LockWord: identity hash or thin lock.
//
// A Ref is raw: the collector does not know of it. It must not live across a call that can allocate or switch
// threads (any call that returns a Result). Put it in a Handle first.
#pragma once

#include <cstdint>
#include <span>
#include <type_traits>

#include "vm/support/address_space.h"

namespace nib {

struct Class;

inline constexpr uint32_t kObjectAlignment = 8;
inline constexpr uint32_t kHeaderSize = 8;
inline constexpr uint32_t kArrayLengthOffset = 8;
inline constexpr uint32_t kArrayDataOffset = 16;

class Ref {
 public:
  constexpr Ref() = default;  // null

  static constexpr Ref fromBits(uint32_t bits) { return Ref(bits); }
  static constexpr Ref fromAddress(uintptr_t address) {
    return Ref((address - kHeapBase) / kObjectAlignment);
  }

  constexpr uint32_t bits() const { return bits_; }
  constexpr uintptr_t address() const { return kHeapBase + uintptr_t{bits_} * kObjectAlignment; }
  constexpr explicit operator bool() const { return bits_ != 0; }
  constexpr bool operator==(const Ref&) const = default;
  constexpr bool isYoung() const { return bits_ >= fromAddress(kYoungStart).bits_; }

  // The memory at a byte offset. Writing a Ref through this skips the write barrier: use set().
  template <class T>
  T& at(size_t offset) const {
    return *reinterpret_cast<T*>(address() + offset);
  }

  template <class T>
  T get(size_t offset) const {
    return at<T>(offset);
  }
  template <class T>
  void set(size_t offset, T value) const;

  uint32_t classAddress() const { return at<uint32_t>(0); }
  Class* klass() const { return fromShortAddress<Class>(classAddress()); }
  uint32_t& status() const { return at<uint32_t>(4); }

  // Arrays. Nothing here checks an index or an element type.
  int32_t length() const { return at<int32_t>(kArrayLengthOffset); }
  template <class T>
  std::span<T> elements() const {
    return {&at<T>(kArrayDataOffset), static_cast<size_t>(length())};
  }
  Ref element(size_t index) const { return at<Ref>(kArrayDataOffset + index * sizeof(Ref)); }
  void setElement(size_t index, Ref value) const { set(kArrayDataOffset + index * sizeof(Ref), value); }

 private:
  constexpr explicit Ref(uint32_t bits) : bits_(bits) {}

  uint32_t bits_ = 0;
};

namespace heap {

// The remembered set: one bit for each 4-byte field outside the young generation that may refer into it, and
// a list of the bitmap words that are not zero.
struct RememberedSet {
  uint64_t* bitmap;
  uint32_t* dirtyWordsEnd;

  void add(const Ref* field) {
    const size_t index = (reinterpret_cast<uintptr_t>(field) - kHeapBase) / sizeof(Ref);
    uint64_t& word = bitmap[index / 64];
    if (word == 0) {
      *dirtyWordsEnd++ = index / 64;
    }
    word |= uint64_t{1} << (index % 64);
  }
};

extern constinit RememberedSet rememberedSet;

// Every store of a reference into the heap goes through this write barrier.
inline void storeRef(Ref* field, Ref value) {
  *field = value;
  if (reinterpret_cast<uintptr_t>(field) < kYoungStart && value.isYoung()) [[unlikely]] {
    rememberedSet.add(field);
  }
}

}  // namespace heap

template <class T>
void Ref::set(size_t offset, T value) const {
  if constexpr (std::is_same_v<T, Ref>) {
    heap::storeRef(&at<Ref>(offset), value);
  } else {
    static_assert(std::is_trivially_copyable_v<T>, "write set<Ref>() to store a Handle");
    at<T>(offset) = value;
  }
}

}  // namespace nib
