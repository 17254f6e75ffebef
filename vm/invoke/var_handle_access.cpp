#include "vm/invoke/var_handle_access.h"

#include <algorithm>
#include <cstring>

#include "vm/intrinsics/array_views.h"
#include "vm/runtime/known.h"

namespace nib {

namespace {

using Action = VariableAction;
using Place = VariablePlace;

// The library has a class for each kind of handle. At a handle's first use, what matters of it is copied to
// two injected fields, which are alike for all kinds.
struct VariableShape {
  uint32_t offset;  // in the holder
  char type;        // 0 before the first use
  Place place;
  bool isWritable;
  bool isBigEndian;
};

struct VariableClasses {
  uint32_t holder;  // the receiver's or the array's class, or the owner of a static field
  uint32_t value;   // of a field that holds a reference
};

constexpr char kUnknownKind = '?';
constexpr const char* kVarHandle = "java/lang/invoke/VarHandle";
constinit InstanceField<VariableShape> shapeOfHandle{kVarHandle, "vmShape"};
constinit InstanceField<VariableClasses> classesOfHandle{kVarHandle, "vmClasses"};
constinit InstanceField<bool> exactnessOfHandle{kVarHandle, "exact"};

template <class T>
T handleField(Ref handle, std::string_view name) {
  for (const Class* klass = handle.klass();; klass = klass->super) {
    if (const Field* field = klass->declaredField(name)) {
      return handle.get<T>(field->offset);
    }
  }
}

uint32_t classInHandle(Ref handle, std::string_view name) {
  return shortAddress(classOfMirror(handleField<Ref>(handle, name)));
}

char typeOfFamily(std::string_view family) {
  constexpr std::array<std::string_view, 9> kFamilies{"References", "Booleans", "Bytes",  "Chars",  "Shorts",
                                                      "Ints",       "Longs",    "Floats", "Doubles"};
  const auto* found = std::ranges::find(kFamilies, family);
  return found == kFamilies.end() ? kUnknownKind : "LZBCSIJFD"[found - kFamilies.begin()];
}

// The classes are named like VarHandleInts$FieldInstanceReadWrite and VarHandleByteArrayAsInts$ArrayHandle.
[[gnu::noinline]] VariableShape examineHandle(Ref handle) {
  constexpr std::string_view kViewPrefix = "ByteArrayAs";
  VariableShape shape{
      .offset = 0, .type = kUnknownKind, .place = {}, .isWritable = true, .isBigEndian = false};
  VariableClasses classes{};
  std::string_view name = handle.klass()->name;
  if (name.starts_with(kVarHandle) && name.find('$') != std::string_view::npos &&
      !exactnessOfHandle.get(handle)) {
    name.remove_prefix(std::string_view(kVarHandle).size());
    const std::string_view family = name.substr(0, name.find('$'));
    const std::string_view kind = name.substr(family.size() + 1);
    if (kind.starts_with("Field")) {
      shape.type = typeOfFamily(family);
      shape.place = kind.starts_with("FieldStatic") ? Place::kStatic : Place::kField;
      shape.offset = handleField<int64_t>(handle, "fieldOffset");
      shape.isWritable = kind.ends_with("ReadWrite");
      classes.holder = classInHandle(handle, shape.place == Place::kStatic ? "base" : "receiverType");
      classes.value = shape.type == 'L' ? classInHandle(handle, "fieldType") : 0;
    } else if (kind == "Array") {
      shape.type = typeOfFamily(family);
      shape.place = Place::kElement;
      classes.holder = shape.type == 'L' ? classInHandle(handle, "arrayType") : 0;
    } else if (kind == "ArrayHandle" && family.starts_with(kViewPrefix)) {
      shape.type = typeOfFamily(family.substr(kViewPrefix.size()));
      shape.place = Place::kBytes;
      shape.isBigEndian = handleField<bool>(handle, "be");
    }
  }
  shapeOfHandle.set(handle, shape);
  classesOfHandle.set(handle, classes);
  return shape;
}

bool isNullOrInstance(Ref object, const Class* klass) {
  return !object || object.klass()->isSubtypeOf(klass);
}

// Where a variable is; `holder` is null if the coordinates are wrong.
struct Variable {
  Ref holder;
  size_t offset;
  const Class* valueClass;  // if it holds a reference
};

template <Place kPlace, char kType>
[[gnu::always_inline]] inline Variable locateVariable(Ref handle, VariableShape shape,
                                                      const Slot* coordinates) {
  const VariableClasses classes = classesOfHandle.get(handle);
  const auto* holderClass = fromShortAddress<const Class>(classes.holder);
  const auto* valueClass = fromShortAddress<const Class>(classes.value);
  if constexpr (kPlace == Place::kStatic) {
    return {holderClass->mirror, shape.offset, valueClass};
  }
  const Ref holder = coordinates[0].as<Ref>();
  if (!holder) {
    return {};
  }
  const Class* actual = holder.klass();
  if constexpr (kPlace == Place::kField) {
    return actual->isSubtypeOf(holderClass) ? Variable{holder, shape.offset, valueClass} : Variable{};
  }
  constexpr size_t kSize = size_t{1} << sizeShiftOf(kType);
  // NOLINTNEXTLINE(bugprone-branch-clone): they are the same for one type only.
  constexpr char kElementType = kPlace == Place::kBytes ? 'B' : kType;
  const bool isRightArray = kType == 'L'
                                ? actual->isSubtypeOf(holderClass)
                                : actual->isArray() && actual->element->primitiveType == kElementType;
  const size_t index = static_cast<uint32_t>(coordinates[1].as<int32_t>());
  if (!isRightArray || index + (kPlace == Place::kBytes ? kSize : 1) > static_cast<size_t>(holder.length())) {
    return {};
  }
  return {holder, kArrayDataOffset + index * (kPlace == Place::kBytes ? 1 : kSize), actual->element};
}

template <Action kAction, class T>
T updatedValue(T found, T operand) {
  if constexpr (kAction == Action::kAdd) {
    return static_cast<T>(static_cast<uint64_t>(found) + static_cast<uint64_t>(operand));
  } else if constexpr (kAction == Action::kOr) {
    return found | operand;
  } else if constexpr (kAction == Action::kAnd) {
    return found & operand;
  } else if constexpr (kAction == Action::kXor) {
    return found ^ operand;
  } else {
    return operand;
  }
}

template <Action kAction, class T>
Slot accessBytes(void* address, bool isBigEndian, const Slot* values) {
  T value{};
  if constexpr (kAction == Action::kGet) {
    std::memcpy(&value, address, sizeof value);
    return Slot::of(isBigEndian ? withBytesReversed(value) : value);
  } else {
    value = isBigEndian ? withBytesReversed(values->as<T>()) : values->as<T>();
    std::memcpy(address, &value, sizeof value);
    return {};
  }
}

// T holds the bits of a kType.
template <Action kAction, Place kPlace, char kType, class T, bool kCastsResult>
Result<Slot> accessVariable(Slot* arguments) {
  const Ref handle = arguments[0].as<Ref>();
  if (!handle) [[unlikely]] {
    return Thrown{};
  }
  VariableShape shape = shapeOfHandle.get(handle);
  if (shape.type == 0) [[unlikely]] {
    shape = examineHandle(handle);
  }
  if (shape.type != kType || shape.place != kPlace || (kAction != Action::kGet && !shape.isWritable))
      [[unlikely]] {
    return Thrown{};
  }
  const Variable variable = locateVariable<kPlace, kType>(handle, shape, arguments + 1);
  const Ref holder = variable.holder;
  if (!holder) [[unlikely]] {
    return Thrown{};
  }
  const Slot* values = arguments + 1 + std::min(static_cast<size_t>(kPlace), size_t{2});
  if constexpr (kPlace == Place::kBytes) {
    return accessBytes<kAction, T>(&holder.at<uint8_t>(variable.offset), shape.isBigEndian, values);
  }

  constexpr size_t kValueCount = valueCountOf(kAction);
  const T found = holder.template get<T>(variable.offset);
  if constexpr (kType == 'L') {
    for (const Slot value : std::span(values, kValueCount)) {
      if (!isNullOrInstance(value.as<Ref>(), variable.valueClass)) [[unlikely]] {
        return Thrown{};
      }
    }
    if (kCastsResult && !isNullOrInstance(found, classOfMirror(values[kValueCount].as<Ref>()))) [[unlikely]] {
      return Thrown{};
    }
  }
  if constexpr (kValueCount == 1) {
    holder.set<T>(variable.offset, updatedValue<kAction>(found, values->as<T>()));
  } else if constexpr (kValueCount == 2) {
    const bool isExpected = found == values->as<T>();
    if (isExpected) {
      holder.set<T>(variable.offset, values[kSlotCount<T>].template as<T>());
    }
    if constexpr (kAction == Action::kCompareAndSet) {
      return Slot::of(isExpected);
    }
  }
  return Slot::of(found);
}

template <Action kAction, Place kPlace, char kType, class T, bool kCastsResult>
constexpr NativeFunction accessorIfAny() {
  constexpr bool kIsReadOrWrite = kAction <= Action::kSet;
  constexpr bool kIsWord = kType == 'I' || kType == 'J';
  constexpr bool kReturnsValue = kAction != Action::kSet && kAction != Action::kCompareAndSet;
  // Updates of the types that are seldom updated atomically are left to the library.
  if constexpr (kPlace == Place::kBytes   ? kIsReadOrWrite && kType != 'L' && sizeof(T) > 1
                : kCastsResult            ? kReturnsValue && kAction < Action::kAdd
                : kAction >= Action::kAdd ? kIsWord
                                          : kIsReadOrWrite || kIsWord || kType == 'L' || kType == 'Z') {
    return accessVariable<kAction, kPlace, kType, T, kCastsResult>;
  } else {
    return nullptr;
  }
}

template <char kType, class T, bool kCastsResult = false>
NativeFunction accessorFor(Action action, Place place) {
  constexpr size_t kActions = static_cast<size_t>(Action::kXor) + 1;
  constexpr size_t kPlaces = static_cast<size_t>(Place::kBytes) + 1;
  static constexpr auto kTable = []<size_t... kIndex>(std::index_sequence<kIndex...> /*unused*/) {
    return std::array{accessorIfAny<static_cast<Action>(kIndex / kPlaces),
                                    static_cast<Place>(kIndex % kPlaces), kType, T, kCastsResult>()...};
  }
  (std::make_index_sequence<kActions * kPlaces>());
  return kTable.at(static_cast<size_t>(action) * kPlaces + static_cast<size_t>(place));
}

}  // namespace

HandledVariable variableOfHandle(Ref handle, Ref holder, int32_t index) {
  const VariableShape known = shapeOfHandle.get(handle);
  const VariableShape shape = known.type != 0 ? known : examineHandle(handle);
  if (shape.type == kUnknownKind || shape.place == Place::kBytes) {
    return {};
  }
  const auto* holderClass = fromShortAddress<const Class>(classesOfHandle.get(handle).holder);
  const uint32_t shift = sizeShiftOf(shape.type);
  if (shape.place == Place::kStatic) {
    return {holderClass->mirror, shape.offset, shift};
  }
  if (shape.place == Place::kField) {
    return {holder && holder.klass()->isSubtypeOf(holderClass) ? holder : Ref(), shape.offset, shift};
  }
  if (!holder || !holder.klass()->isArray() || holder.klass()->elementShift != shift || index < 0 ||
      index >= holder.length()) {
    return {};
  }
  return {holder, kArrayDataOffset + (static_cast<size_t>(index) << shift), shift};
}

NativeFunction varHandleIntrinsic(VariableAction action, VariablePlace place, char type, bool castsResult) {
  switch (type) {
    case 'L':
      return castsResult ? accessorFor<'L', Ref, true>(action, place) : accessorFor<'L', Ref>(action, place);
    case 'Z':
      return accessorFor<'Z', int8_t>(action, place);
    case 'B':
      return accessorFor<'B', int8_t>(action, place);
    case 'C':
      return accessorFor<'C', char16_t>(action, place);
    case 'S':
      return accessorFor<'S', int16_t>(action, place);
    case 'I':
      return accessorFor<'I', int32_t>(action, place);
    case 'J':
      return accessorFor<'J', int64_t>(action, place);
    case 'F':
      return accessorFor<'F', int32_t>(action, place);
    case 'D':
      return accessorFor<'D', int64_t>(action, place);
    default:
      return nullptr;
  }
}

}  // namespace nib
