// Calls that stand for accesses: those of Unsafe and of var handles, bulk copies, and a thread's state. They
// are observed where they are made, so the intrinsics behind them stay as they are.
#include <algorithm>
#include <optional>

#include "classfile/descriptors.h"
#include "vm/invoke/var_handle_access.h"
#include "vm/races/instrumentation.h"
#include "vm/races/tracker.h"
#include "vm/threads/thread_object.h"

namespace nib::races {
namespace {

enum class Callee : uint8_t { kUnsafe, kVarHandle, kFence, kArraycopy, kArrayClone, kThreadState };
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
  const bool isCopy = owner == "java/lang/System" && callee.name == "arraycopy" &&
                      callee.descriptor == "(Ljava/lang/Object;ILjava/lang/Object;II)V";
  if ((isCopy || (owner.starts_with('[') && callee.name == "clone")) &&
      treatmentOfElement(caller, false) == Treatment::kPlain) {
    return ObservedCall{isCopy ? Callee::kArraycopy : Callee::kArrayClone};
  }
  return {};
}

// The library's plain and opaque accesses go with fences, or with later ones that are ordered.
void observeVariable(const ObservedCall& call, Ref holder, size_t offset, bool isNarrow) {
  const bool isWrite = call.action == Action::kVolatileWrite;
  const PlaceId place = call.strength != Strength::kOrdered ? placeOf(currentThread().top) : 0;
  const bool isAsWeakAsItSays = place != 0 && places.all[place].reach <= Reach::kContainer && !hasUsedFence();
  if (isAsWeakAsItSays && call.strength == Strength::kPlain) {
    accessPlainly(holder, offset, isNarrow, place, isWrite);
  } else if (isAsWeakAsItSays && isWrite) {
    stepBefore(call.action, holder, offset);
  } else {
    synchronizeOn(call.action, holder, offset);
  }
}

// Only the first element is a step, as the copy is atomic.
void observeRange(const Handle& array, int32_t start, int32_t count, bool isWrite) {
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
  const auto reference = [=](size_t slot) { return registers[pc[1].arguments()[slot]].as<Ref>(); };
  const auto integer = [=](size_t slot) { return registers[pc[1].arguments()[slot]].as<int32_t>(); };
  if (call.callee == Callee::kFence) {
    hasUsedFence() = true;
  } else if (!reference(0)) {
    return next;
  } else if (call.callee == Callee::kUnsafe && reference(1)) {
    observeVariable(call, reference(1), registers[pc[1].arguments()[2]].as<int64_t>(), call.isNarrow);
  } else if (call.callee == Callee::kVarHandle) {
    const HandledVariable variable = variableOfHandle(reference(0), call.hasHolder ? reference(1) : Ref(),
                                                      call.hasIndex ? integer(2) : -1);
    if (variable.holder) {
      observeVariable(call, variable.holder, variable.offset, variable.sizeShift < 2);
    }
  } else if (call.callee == Callee::kArraycopy) {
    observeRange(reference(0), integer(1), integer(4), false);
    observeRange(reference(2), integer(3), integer(4), true);
  } else if (call.callee == Callee::kArrayClone) {
    observeRange(reference(0), 0, reference(0).length(), false);
  } else if (call.callee == Callee::kThreadState) {
    synchronizeOn(Action::kVolatileRead, reference(0), thread_fields::status.offsetIn(reference(0)));
  }
  return next;
}

}  // namespace nib::races
