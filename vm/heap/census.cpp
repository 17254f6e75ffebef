#include "vm/heap/census.h"

#include "vm/heap/spaces.h"

namespace nib::heap {

constinit Census census;

void Census::start() {
  counted_ = 0;
  firstUncounted_ = nursery.top;
}

uint64_t Census::objects() const {
  // Each step depends on the header before it, so the walk would otherwise wait for memory at every line.
  constexpr size_t kPrefetchDistance = 1024;
  uint64_t count = counted_;
  for (uintptr_t next = firstUncounted_; next < nursery.top; ++count) {
    __builtin_prefetch(reinterpret_cast<const void*>(next + kPrefetchDistance));
    const Ref object = Ref::fromAddress(next);
    next += sizeOf(object, object.klass());
  }
  return count;
}

void Census::countEden() {
  if (firstUncounted_ != 0) {
    counted_ = objects();
    firstUncounted_ = kYoungStart;
  }
}

}  // namespace nib::heap
