#include "vm/heap/history.h"

#include <algorithm>

#include "vm/heap/spaces.h"

namespace nib::heap {

constinit History history{};

void History::add(const Collection& collection) {
  (collection.isFull ? lastFull : lastYoung) = collection;
  freedBytes += collection.before.used - collection.after.used;
  edenPeak = std::max(edenPeak, edenUsed(collection.before));
  survivorPeak = std::max(survivorPeak, collection.after.survivorUsed);
  oldPeak = std::max({oldPeak, oldUsed(collection.before), oldUsed(collection.after)});
  if (onCollection != nullptr) {
    onCollection(collection);
  }
}

std::vector<Ref> instancesOf(const Class* klass) {
  std::vector<Ref> instances;
  for (const Space space : {oldSpace, survivorSpace, Space{kYoungStart, nursery.top}}) {
    for (uintptr_t next = space.start; next < space.top;) {
      const Ref object = Ref::fromAddress(next);
      if (object.klass()->isSubtypeOf(klass)) {
        instances.push_back(object);
      }
      next += sizeOf(object);
    }
  }
  return instances;
}

}  // namespace nib::heap
