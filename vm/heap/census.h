// Counts allocations at no cost to the allocator: eden holds its objects end to end, so they can be counted
// afterwards.
#pragma once

#include <cstdint>

namespace nib::heap {

class Census {
 public:
  // Counts from zero from now on.
  void start();

  // Instances and arrays. The mirrors of classes, which are permanent, are not among them.
  uint64_t objects() const;

  // For the allocator. The first is to be called just before eden is emptied.
  void countEden();
  void countOutsideEden() { ++counted_; }

 private:
  uint64_t counted_ = 0;
  uintptr_t firstUncounted_ = 0;  // in eden; 0 before start()
};

extern constinit Census census;

}  // namespace nib::heap
