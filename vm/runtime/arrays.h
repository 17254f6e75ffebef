// Building arrays of objects from C++ collections.
#pragma once

#include <iterator>

#include "vm/classes/loader.h"
#include "vm/heap/heap.h"
#include "vm/runtime/known.h"

namespace nib {

// An array of `elementClass` that holds make(item), a Result<Ref>, for each item. The items must not lie in
// the heap.
template <class Items, class Make>
Result<Ref> newArrayOf(Class* elementClass, const Items& items, Make make) {
  const Handle array =
      TRY(heap::newArray(arrayClassOf(elementClass), static_cast<int32_t>(std::size(items))));
  size_t index = 0;
  for (const auto& item : items) {
    const Ref element = TRY(make(item));
    array->setElement(index++, element);
  }
  return *array;
}

inline Result<Ref> newClassArray(std::span<Class* const> classes) {
  return newArrayOf(known::classClass, classes, [](Class* klass) -> Result<Ref> { return klass->mirror; });
}

}  // namespace nib
