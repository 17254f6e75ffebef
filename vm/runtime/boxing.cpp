#include "vm/runtime/boxing.h"

#include <array>
#include <string_view>

#include "vm/classes/linking.h"
#include "vm/heap/heap.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

struct Wrapper {
  char type;
  KnownClass klass;
};

NIB_IMAGE_STATE std::array wrappers{
    Wrapper{'I', KnownClass("java/lang/Integer")},   Wrapper{'J', KnownClass("java/lang/Long")},
    Wrapper{'Z', KnownClass("java/lang/Boolean")},   Wrapper{'D', KnownClass("java/lang/Double")},
    Wrapper{'C', KnownClass("java/lang/Character")}, Wrapper{'F', KnownClass("java/lang/Float")},
    Wrapper{'B', KnownClass("java/lang/Byte")},      Wrapper{'S', KnownClass("java/lang/Short")},
};

// A wrapper has one instance field.
constexpr size_t kWrappedValueOffset = kHeaderSize;

}  // namespace

Result<Ref> box(char type, Slot value) {
  for (Wrapper& wrapper : wrappers) {
    if (wrapper.type == type) {
      TRY(initialize(wrapper.klass));
      const Ref object = TRY(heap::newInstance(wrapper.klass));
      storeValue(object, kWrappedValueOffset, type, value);
      return object;
    }
  }
  return type == 'V' ? Ref() : value.as<Ref>();
}

char boxedType(Ref object) {
  for (Wrapper& wrapper : wrappers) {
    if (object && object.klass() == wrapper.klass.get()) {
      return wrapper.type;
    }
  }
  return 0;
}

Slot unbox(Ref object) { return loadValue(object, kWrappedValueOffset, boxedType(object)); }

bool widen(Slot& value, char from, char to) {
  if (from == to) {
    return true;
  }
  constexpr std::string_view kNarrowestFirst = "BSIJFD";
  const size_t fromRank = kNarrowestFirst.find(from == 'C' ? 'S' : from);
  const size_t toRank = kNarrowestFirst.find(to);
  if (toRank == std::string_view::npos || fromRank >= toRank) {
    return false;
  }
  const int64_t integer = from == 'J' ? value.as<int64_t>() : value.as<int32_t>();
  if (to == 'J') {
    value = Slot::of(integer);
  } else if (to == 'F') {
    value = Slot::of(static_cast<float>(integer));
  } else if (to == 'D') {
    value = Slot::of(from == 'F' ? static_cast<double>(value.as<float>()) : static_cast<double>(integer));
  }
  return true;
}

Slot loadValue(Ref object, size_t offset, char type) {
  switch (type) {
    case 'Z':
    case 'B':
      return Slot::of(object.get<int8_t>(offset));
    case 'C':
      return Slot::of(object.get<char16_t>(offset));
    case 'S':
      return Slot::of(object.get<int16_t>(offset));
    case 'J':
    case 'D':
      return Slot::of(object.get<int64_t>(offset));
    default:
      return Slot::of(object.get<int32_t>(offset));
  }
}

void storeValue(Ref object, size_t offset, char type, Slot value) {
  switch (type) {
    case 'Z':
    case 'B':
      return object.set(offset, value.as<int8_t>());
    case 'C':
    case 'S':
      return object.set(offset, value.as<int16_t>());
    case 'I':
    case 'F':
      return object.set(offset, value.as<int32_t>());
    case 'J':
    case 'D':
      return object.set(offset, value.as<int64_t>());
    default:
      return object.set(offset, value.as<Ref>());
  }
}

}  // namespace nib
