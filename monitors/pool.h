// A free list of objects that never move.
#pragma once

#include <cstddef>
#include <vector>

namespace nib::monitors {

template <class T>
class Pool {
 public:
  T& take() {
    if (free_.empty()) {
      refill();
    }
    T& item = *free_.back();
    free_.pop_back();
    return item = T{};
  }

  void give(T& item) { free_.push_back(&item); }

  size_t inUse() const { return blocks_.size() * kBlockSize - free_.size(); }

 private:
  static constexpr size_t kBlockSize = 64;

  [[gnu::noinline]] void refill() {
    for (T& item : blocks_.emplace_back(kBlockSize)) {
      free_.push_back(&item);
    }
  }

  std::vector<std::vector<T>> blocks_;
  std::vector<T*> free_;
};

}  // namespace nib::monitors
