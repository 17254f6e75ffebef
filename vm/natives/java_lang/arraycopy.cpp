// System.arraycopy: an intrinsic for copies that cannot fail, and a native with HotSpot's messages for the
// rest.
#include <cstring>

#include "threads/work.h"
#include "vm/heap/heap.h"
#include "vm/natives/native.h"
#include "vm/runtime/exceptions.h"

namespace nib {
namespace {

Handled copyIfCertain(Ref from, int32_t fromIndex, Ref to, int32_t toIndex, int32_t count) {
  if (!from || !to) {
    return Handled::kNo;
  }
  const Class* klass = from.klass();
  if (!klass->isArray() ||
      (klass != to.klass() && !(to.klass()->isArray() && klass->isSubtypeOf(to.klass()))) ||
      (fromIndex | toIndex | count) < 0 || count > from.length() - fromIndex ||
      count > to.length() - toIndex) {
    return Handled::kNo;
  }
  threads::chargeWork(static_cast<size_t>(count) << klass->elementShift);
  if (klass->shape == Shape::kReferenceArray && !to.isYoung()) {
    heap::copyRefs(to.elements<Ref>().data() + toIndex, from.elements<Ref>().data() + fromIndex, count);
  } else {
    const unsigned shift = klass->elementShift;
    std::memmove(to.elements<char>().data() + (static_cast<size_t>(toIndex) << shift),
                 from.elements<char>().data() + (static_cast<size_t>(fromIndex) << shift),
                 static_cast<size_t>(count) << shift);
  }
  return Handled::kYes;
}

std::string_view kindOfArray(Ref array) {
  const Class* element = array.klass()->element;
  return element->isPrimitive() ? element->name.view() : "object array";
}

Status checkCopyRanges(Ref from, int32_t fromIndex, Ref to, int32_t toIndex, int32_t count) {
  const auto outOfBounds = [](std::string_view what, int64_t index, Ref array) {
    return raise(errors::kArrayIndexOutOfBounds, "arraycopy: {} index {} out of bounds for {}[{}]", what,
                 index, kindOfArray(array), array.length());
  };
  if (fromIndex < 0) {
    return outOfBounds("source", fromIndex, from);
  }
  if (toIndex < 0) {
    return outOfBounds("destination", toIndex, to);
  }
  if (count < 0) {
    return raise(errors::kArrayIndexOutOfBounds, "arraycopy: length {} is negative", count);
  }
  if (count > from.length() - fromIndex) {
    return outOfBounds("last source", int64_t{fromIndex} + count, from);
  }
  if (count > to.length() - toIndex) {
    return outOfBounds("last destination", int64_t{toIndex} + count, to);
  }
  return {};
}

Thrown raiseCopyMismatch(std::string_view from, std::string_view to) {
  return raise(errors::kArrayStore, "arraycopy: type mismatch: can not copy {}[] into {}[]", from, to);
}

Status arraycopy(Ref from, int32_t fromIndex, Ref to, int32_t toIndex, int32_t count) {
  if (copyIfCertain(from, fromIndex, to, toIndex, count) == Handled::kYes) {
    return {};
  }
  if (!from || !to) {
    return raise(errors::kNullPointer);
  }
  if (!from.klass()->isArray()) {
    return raise(errors::kArrayStore, "arraycopy: source type {} is not an array",
                 from.klass()->externalName());
  }
  if (!to.klass()->isArray()) {
    return raise(errors::kArrayStore, "arraycopy: destination type {} is not an array",
                 to.klass()->externalName());
  }
  if (kindOfArray(from) != kindOfArray(to)) {
    return raiseCopyMismatch(kindOfArray(from), kindOfArray(to));
  }
  TRY(checkCopyRanges(from, fromIndex, to, toIndex, count));

  // What is left are two different arrays of references, whose elements are checked one by one.
  const Class* fromType = from.klass()->element;
  const Class* toType = to.klass()->element;
  for (int32_t index = 0; index < count; ++index) {
    const Ref element = from.element(fromIndex + index);
    if (element && !element.klass()->isSubtypeOf(toType)) {
      if (!toType->isSubtypeOf(fromType)) {
        return raiseCopyMismatch(fromType->externalName(), toType->externalName());
      }
      return raise(
          errors::kArrayStore,
          "arraycopy: element type mismatch: can not cast one of the elements of {}[] to the type of "
          "the destination array, {}",
          fromType->externalName(), toType->externalName());
    }
    to.setElement(toIndex + index, element);
  }
  return {};
}

NIB_NATIVES(arraycopyNatives, "java/lang/System", intrinsic<copyIfCertain>("arraycopy"),
            native<arraycopy>("arraycopy"));

}  // namespace
}  // namespace nib
