// Calls that stand for accesses: those of Unsafe and of var handles, those on whole arrays, and a thread's
// state. They are observed where they are made, so the intrinsics behind them stay as they are.
#include <algorithm>
#include <optional>

#include "classfile/descriptors.h"
#include "vm/invoke/var_handle_access.h"
#include "vm/races/instrumentation.h"
#include "vm/races/tracked_threads.h"
#include "vm/races/tracker.h"
#include "vm/threads/thread_object.h"

namespace nib::races {
namespace {

enum class Callee : uint8_t {
  kUnsafe,
  kVarHandle,
  kFence,
  kThreadState,
  kArraycopy,
  kReadArray,   // (array)
  kReadArrays,  // (array, array)
  kReadStart,   // (array, length)
  kReadRange,   // (array, from, to)
  kWriteArray,  // (array)
  kWriteRange,  // (array, from, to)
};
enum class Strength : uint8_t { kPlain, kOpaque, kOrdered };

// Kept in the Observe instruction.
struct ObservedCall {
  Callee callee;
  Action action = Action::kVolatileRead;
  Strength strength = Strength::kOrdered;
  bool isNarrow = false;   // for Unsafe
  bool hasHolder = false;  // for a var handle: the first coordinate is a reference...
  bool hasIndex = false;   // ...and the second an int
};

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

// Unsafe's methods and the access modes of var handles are named alike.
std::optional<ObservedCall> accessNamed(Callee callee, std::string_view name) {
  ObservedCall call{callee};
  if (name.starts_with("getAnd") || name.starts_with("compareAnd") || name.starts_with("weakCompareAnd")) {
    call.action = Action::kUpdate;
    return call;
  }
  if (name.starts_with("put") || name.starts_with("set")) {
    call.action = Action::kVolatileWrite;
  } else if (!name.starts_with("get") || name == "getClass") {
    return {};
  }
  const bool isOrdered = name.ends_with("Volatile") || name.ends_with("Acquire") || name.ends_with("Release");
  call.strength = isOrdered                  ? Strength::kOrdered
                  : name.ends_with("Opaque") ? Strength::kOpaque
                                             : Strength::kPlain;
  call.isNarrow = contains(name, "Byte") || contains(name, "Boolean") || contains(name, "Char") ||
                  contains(name, "Short");
  return call;
}

std::optional<ObservedCall> varHandleCall(const classfile::MemberRef& callee) {
  std::optional<ObservedCall> call = accessNamed(Callee::kVarHandle, callee.name);
  size_t position = 0;
  for (const std::string_view type : classfile::Parameters(callee.descriptor)) {
    if (call && position == 0) {
      call->hasHolder = classfile::basicType(type) == 'L';
    } else if (call && position == 1) {
      call->hasIndex = call->hasHolder && type == "I";
    }
    ++position;
  }
  return call;
}

// The methods of java.util.Arrays that may run as intrinsics, in which no access is seen.
std::optional<Callee> calleeInArrays(std::string_view name, std::string_view descriptor) {
  const bool hasRange = contains(descriptor.substr(std::string_view("([I").size()), "II");
  if (name == "fill" || (name == "sort" && !descriptor.starts_with("([L"))) {
    return hasRange ? Callee::kWriteRange : Callee::kWriteArray;
  }
  if (name == "copyOf" || name == "copyOfRange") {
    return name == "copyOf" ? Callee::kReadStart : Callee::kReadRange;
  }
  if ((name == "equals" || name == "hashCode") && !hasRange) {
    return name == "equals" ? Callee::kReadArrays : Callee::kReadArray;
  }
  return {};
}

std::optional<Callee> calleeOnArrays(std::string_view owner, const classfile::MemberRef& callee) {
  if (owner == "java/util/Arrays" && callee.descriptor.starts_with("([")) {
    return calleeInArrays(callee.name, callee.descriptor);
  }
  if (owner == "java/lang/System" && callee.name == "arraycopy" &&
      callee.descriptor == "(Ljava/lang/Object;ILjava/lang/Object;II)V") {
    return Callee::kArraycopy;
  }
  return owner.starts_with('[') && callee.name == "clone" ? std::optional(Callee::kReadArray) : std::nullopt;
}

std::optional<ObservedCall> classify(const Method& caller, uint16_t poolIndex) {
  constexpr std::string_view kUnsafe = "jdk/internal/misc/Unsafe";
  const classfile::MemberRef callee = caller.owner->pool.memberRef(poolIndex);
  const std::string_view owner = caller.owner->pool.className(callee.classIndex);
  const bool isVarHandle = owner == "java/lang/invoke/VarHandle";
  const Reach nearestReach = reachOf(caller, Reach::kProgram);
  if ((isVarHandle || owner == kUnsafe || owner == "sun/misc/Unsafe") && callee.name.ends_with("Fence")) {
    return nearestReach == Reach::kProgram ? std::optional(ObservedCall{Callee::kFence}) : std::nullopt;
  }
  if (isVarHandle || (owner == kUnsafe && caller.owner->name != kUnsafe &&
                      callee.descriptor.starts_with("(Ljava/lang/Object;J"))) {
    const auto call = isVarHandle ? varHandleCall(callee) : accessNamed(Callee::kUnsafe, callee.name);
    const bool isIncidental =
        call && call->strength == Strength::kPlain && nearestReach == Reach::kIncidental;
    return isIncidental || callee.name == "setMemory" ? std::nullopt : call;
  }
  if (owner == "java/lang/Thread" && callee.name == "detailedStatus") {
    return ObservedCall{Callee::kThreadState};
  }
  const std::optional<Callee> onArrays = calleeOnArrays(owner, callee);
  return onArrays && treatmentOfElement(caller, false) == Treatment::kPlain
             ? std::optional(ObservedCall{*onArrays})
             : std::nullopt;
}

// The library's plain and opaque accesses go with fences, or with later ones that are ordered.
void observeVariable(const ObservedCall& call, Ref holder, size_t offset, bool isNarrow) {
  const bool isWrite = call.action == Action::kVolatileWrite;
  const PlaceId place = call.strength != Strength::kOrdered ? placeOf(currentThread().top) : 0;
  const bool isAsWeakAsItSays =
      place != 0 && places.all[place].reach <= Reach::kContainer && !runningThread->hasUsedFence;
  if (isAsWeakAsItSays && call.strength == Strength::kPlain) {
    accessPlainly(holder, offset, isNarrow, place, isWrite);
  } else if (isAsWeakAsItSays && isWrite) {
    stepBefore(call.action, holder, offset);
  } else {
    synchronizeOn(call.action, holder, offset);
  }
}

// Only the first element is a step, as the call is atomic.
void observeRange(const Handle& array, int32_t start, int64_t count, bool isWrite) {
  if (!array || !array->klass()->isArray() || start < 0 || count <= 0 || count > array->length() - start) {
    return;
  }
  const PlaceId place = placeOf(currentThread().top);
  const Reach reach = places.all[place].reach;
  const uint32_t shift = array->klass()->elementShift;
  // The bytes that the library copies are those of strings, which anyone may share.
  if (reach > Reach::kContainer || (shift == 0 && reach != Reach::kProgram)) {
    return;
  }
  const auto offsetOf = [=](size_t index) { return kArrayDataOffset + ((start + index) << shift); };
  accessPlainly(array, offsetOf(0), shift < 2, place, isWrite);
  for (int32_t index = 1; index < count; ++index) {
    const uintptr_t address = array->address() + offsetOf(index);
    if (shift < 2 || !(isWrite ? tryRecordAccess<false, true>(address, place)
                               : tryRecordAccess<false, false>(address, place))) {
      recordAccess(array, offsetOf(index), shift < 2, place, isWrite);
    }
  }
}

// They are read from the frame each time, since a step may move objects.
struct CallArguments {
  Pc call;
  const Slot* registers;

  Slot slot(size_t index) const { return registers[call->arguments()[index]]; }
  Ref reference(size_t index) const { return slot(index).as<Ref>(); }
  int32_t integer(size_t index) const { return slot(index).as<int32_t>(); }
};

void observeUnsafe(const ObservedCall& call, CallArguments arguments) {
  if (const Ref holder = arguments.reference(1)) {
    // A buffer keeps values of every size in its bytes.
    const bool isNarrow = holder.klass()->isArray() ? holder.klass()->elementShift < 2 : call.isNarrow;
    observeVariable(call, holder, arguments.slot(2).as<int64_t>(), isNarrow);
  } else if (call.strength == Strength::kOrdered) {
    synchronizeOn(call.action, arguments.reference(0), kOffHeapOffset);
  }
}

void observeWholeArray(Ref array, bool isWrite) {
  observeRange(array, 0, array ? array.length() : 0, isWrite);
}

// A copy may be longer than its original.
void observeCopy(Ref original, int32_t from, int32_t to) {
  observeRange(original, from, int64_t{std::min(to, original.length())} - from, false);
}

void observeArrays(Callee callee, CallArguments arguments) {
  const Ref array = arguments.reference(0);
  switch (callee) {
    case Callee::kArraycopy:
      observeRange(array, arguments.integer(1), arguments.integer(4), false);
      observeRange(arguments.reference(2), arguments.integer(3), arguments.integer(4), true);
      break;
    case Callee::kReadArrays:
      observeWholeArray(array, false);
      observeWholeArray(arguments.reference(1), false);
      break;
    case Callee::kReadStart:
      observeCopy(array, 0, arguments.integer(1));
      break;
    case Callee::kReadRange:
      observeCopy(array, arguments.integer(1), arguments.integer(2));
      break;
    case Callee::kWriteRange:
      observeRange(array, arguments.integer(1), int64_t{arguments.integer(2)} - arguments.integer(1), true);
      break;
    default:
      observeWholeArray(array, callee == Callee::kWriteArray);
  }
}

}  // namespace

bool isObservedCall(const Method& caller, uint16_t poolIndex) {
  return classify(caller, poolIndex).has_value();
}

void bindObservedCall(const Method& caller, uint16_t poolIndex, Instruction& observe) {
  static_assert(sizeof(ObservedCall) <= sizeof(uint64_t));
  const ObservedCall call = *classify(caller, poolIndex);
  uint64_t bits = 0;
  __builtin_memcpy(&bits, &call, sizeof call);
  observe.setWide(bits);
}

Continuation observeCall(Pc pc, Slot* registers) {
  const Continuation next{pc + 1, registers};
  if (!moment.isWatching) {
    return next;
  }
  stopAt(pc, registers);
  const auto& call = reinterpret_cast<const ObservedCall&>(pc->constant);
  const CallArguments arguments{pc + 1, registers};
  if (call.callee == Callee::kFence) {
    runningThread->hasUsedFence = true;
  } else if (!arguments.reference(0)) {
    return next;
  } else if (call.callee == Callee::kUnsafe) {
    observeUnsafe(call, arguments);
  } else if (call.callee == Callee::kVarHandle) {
    const HandledVariable variable =
        variableOfHandle(arguments.reference(0), call.hasHolder ? arguments.reference(1) : Ref(),
                         call.hasIndex ? arguments.integer(2) : -1);
    if (variable.holder) {
      observeVariable(call, variable.holder, variable.offset, variable.sizeShift < 2);
    }
  } else if (call.callee == Callee::kThreadState) {
    synchronizeOn(Action::kVolatileRead, arguments.reference(0),
                  thread_fields::status.offsetIn(arguments.reference(0)));
  } else if (call.callee >= Callee::kArraycopy) {
    observeArrays(call.callee, arguments);
  }
  return next;
}

}  // namespace nib::races
