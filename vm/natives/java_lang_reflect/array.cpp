// java.lang.reflect.Array.
#include <vector>

#include "vm/classes/loader.h"
#include "vm/heap/heap.h"
#include "vm/natives/native.h"
#include "vm/runtime/boxing.h"
#include "vm/runtime/exceptions.h"

namespace nib {
namespace {

Result<int32_t> getLength(Ref array) {
  if (!array) {
    return raise(errors::kNullPointer);
  }
  if (!array.klass()->isArray()) {
    return raise(errors::kIllegalArgument, "Argument is not an array");
  }
  return array.length();
}

Result<size_t> offsetOfElement(Ref array, int32_t index) {
  if (index >= TRY(getLength(array)) || index < 0) {
    return raise(errors::kArrayIndexOutOfBounds);
  }
  return kArrayDataOffset + (static_cast<size_t>(index) << array.klass()->elementShift);
}

Status checkPrimitiveArray(Ref array) {
  TRY(getLength(array));
  if (array.klass()->shape != Shape::kPrimitiveArray) {
    return raise(errors::kIllegalArgument, "Argument is not an array of primitive type");
  }
  return {};
}

char elementTypeOf(Ref array) { return array.klass()->element->primitiveType; }

Thrown raiseElementMismatch() { return raise(errors::kIllegalArgument, "argument type mismatch"); }

Result<Ref> getElement(Ref array, int32_t index) {
  const size_t offset = TRY(offsetOfElement(array, index));
  return box(elementTypeOf(array), loadValue(array, offset, elementTypeOf(array)));
}

template <class T, char kType>
Result<T> getPrimitive(Ref array, int32_t index) {
  TRY(checkPrimitiveArray(array));
  const size_t offset = TRY(offsetOfElement(array, index));
  Slot value = loadValue(array, offset, elementTypeOf(array));
  if (!widen(value, elementTypeOf(array), kType)) {
    return raiseElementMismatch();
  }
  return value.as<T>();
}

Status storeWidened(Ref array, int32_t index, char type, Slot value) {
  const size_t offset = TRY(offsetOfElement(array, index));
  if (!widen(value, type, elementTypeOf(array))) {
    return raiseElementMismatch();
  }
  storeValue(array, offset, elementTypeOf(array), value);
  return {};
}

template <class T, char kType>
Status setPrimitive(Ref array, int32_t index, T value) {
  TRY(checkPrimitiveArray(array));
  return storeWidened(array, index, kType, Slot::of(value));
}

Status setElement(Ref array, int32_t index, Ref value) {
  TRY(getLength(array));
  if (array.klass()->shape == Shape::kPrimitiveArray) {
    if (!value) {
      return raise(errors::kIllegalArgument);
    }
    const char type = boxedType(value);
    return storeWidened(array, index, type, type != 0 ? unbox(value) : Slot{});
  }
  const size_t offset = TRY(offsetOfElement(array, index));
  if (value && !value.klass()->isSubtypeOf(array.klass()->element)) {
    return raise(errors::kIllegalArgument, "array element type mismatch");
  }
  array.set(offset, value);
  return {};
}

Result<Ref> newNestedArray(Class* arrayClass, std::span<const int32_t> lengths) {
  const Handle array = TRY(heap::newArray(arrayClass, lengths.front()));
  for (int32_t index = 0; lengths.size() > 1 && index < lengths.front(); ++index) {
    const Ref inner = TRY(newNestedArray(arrayClass->element, lengths.subspan(1)));
    array->setElement(index, inner);
  }
  return *array;
}

Result<Ref> newCheckedArray(Class* element, std::span<const int32_t> lengths) {
  if (element == nullptr) {
    return raise(errors::kNullPointer);
  }
  if (lengths.empty() || lengths.size() > kMostArrayDimensions) {
    return raise(errors::kIllegalArgument);
  }
  for (const int32_t length : lengths) {
    if (length < 0) {
      return raise(errors::kNegativeArraySize, "{}", length);
    }
  }
  if (element->primitiveType == 'V' || dimensionsOf(element) + lengths.size() > kMostArrayDimensions) {
    return raise(errors::kIllegalArgument);
  }
  Class* arrayClass = element;
  for (size_t count = 0; count < lengths.size(); ++count) {
    arrayClass = arrayClassOf(arrayClass);
  }
  return newNestedArray(arrayClass, lengths);
}

Result<Ref> newReflectedArray(Class* element, int32_t length) {
  return newCheckedArray(element, {&length, 1});
}

std::optional<Ref> tryNewReflectedArray(Class* element, int32_t length) {
  if (element == nullptr || element->arrayClass == nullptr || length < 0) {
    return {};
  }
  const Class* arrayClass = element->arrayClass;
  const Ref array = heap::tryAllocateArray(shortAddress(arrayClass), arrayClass->elementShift, length);
  return array ? std::optional(array) : std::nullopt;
}

Result<Ref> multiNewArray(Class* element, Ref lengths) {
  if (!lengths) {
    return raise(errors::kNullPointer);
  }
  const auto inHeap = lengths.elements<int32_t>();
  return newCheckedArray(element, std::vector(inHeap.begin(), inHeap.end()));
}

#define NIB_ARRAY_ACCESSORS(Name, T, type) \
  native<getPrimitive<T, type>>("get" Name), native<setPrimitive<T, type>>("set" Name)

NIB_NATIVES(arrayNatives, "java/lang/reflect/Array", native<getLength>("getLength"),
            native<getElement>("get"), native<setElement>("set"), intrinsic<tryNewReflectedArray>("newArray"),
            native<newReflectedArray>("newArray"), native<multiNewArray>("multiNewArray"),
            NIB_ARRAY_ACCESSORS("Boolean", bool, 'Z'), NIB_ARRAY_ACCESSORS("Byte", int8_t, 'B'),
            NIB_ARRAY_ACCESSORS("Char", char16_t, 'C'), NIB_ARRAY_ACCESSORS("Short", int16_t, 'S'),
            NIB_ARRAY_ACCESSORS("Int", int32_t, 'I'), NIB_ARRAY_ACCESSORS("Long", int64_t, 'J'),
            NIB_ARRAY_ACCESSORS("Float", float, 'F'), NIB_ARRAY_ACCESSORS("Double", double, 'D'));

}  // namespace
}  // namespace nib
