// The arena that holds class metadata. It is saved in the start-up image, so nothing in it may point to
// memory from malloc: containers in it use MetaAllocator. It outlasts unloaded classes: only containers free
// memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace nib::metadata {

// Returns zeroed memory, aligned to 8 bytes, or to 16 if the size is a multiple of 16.
void* allocate(size_t size);

// Memory that a container gives back when it grows, by power-of-two size classes. It is not zeroed.
void* allocateReusable(size_t size);
void release(void* memory, size_t size);

// Takes back what was allocated last.
void undoAllocation(std::span<const uint8_t> memory);

// The end of the used part of the arena.
uintptr_t top();

// Whether so little room is left that no more classes should be defined.
bool nearlyFull();

template <class T, class... Arguments>
T* make(Arguments&&... arguments) {
  return new (allocate(sizeof(T))) T{std::forward<Arguments>(arguments)...};
}

template <class T>
std::span<T> makeArray(size_t count) {
  T* elements = static_cast<T*>(allocate(count * sizeof(T)));  // NOLINT(bugprone-sizeof-expression)
  std::uninitialized_default_construct_n(elements, count);
  return {elements, count};
}

template <class Range>
auto copyOf(const Range& source) {
  using T = typename Range::value_type;
  T* elements = static_cast<T*>(allocate(source.size() * sizeof(T)));  // NOLINT(bugprone-sizeof-expression)
  std::uninitialized_copy(source.begin(), source.end(), elements);
  return std::span<T>(elements, source.size());
}

}  // namespace nib::metadata

namespace nib {

template <class T>
struct MetaAllocator {
  using value_type = T;
  static constexpr size_t kElementSize = sizeof(T);  // NOLINT(bugprone-sizeof-expression)

  MetaAllocator() = default;
  template <class Other>
  constexpr MetaAllocator(const MetaAllocator<Other>& /*other*/) {}

  T* allocate(size_t count) { return static_cast<T*>(metadata::allocateReusable(count * kElementSize)); }
  void deallocate(T* memory, size_t count) { metadata::release(memory, count * kElementSize); }
  bool operator==(const MetaAllocator&) const = default;
};

template <class T>
using MetaVector = std::vector<T, MetaAllocator<T>>;

// A global of any type in the image: `NIB_IMAGE_STATE InImage<MetaVector<Class*>> classes;`. The value is
// made in the arena at first use.
template <class T>
class InImage {
 public:
  T& operator*() {
    if (value_ == nullptr) [[unlikely]] {
      value_ = metadata::make<T>();
    }
    return *value_;
  }
  T* operator->() { return &**this; }

 private:
  T* value_ = nullptr;
};

}  // namespace nib
