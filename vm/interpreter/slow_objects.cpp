// The slow paths of allocation, type checks and monitors.
#include "vm/classes/access.h"
#include "vm/heap/heap.h"
#include "vm/interpreter/slow_paths.h"
#include "vm/runtime/exceptions.h"
#include "vm/threads/locking.h"

namespace nib {
namespace {

Continuation finishWith(const Result<Ref>& object, Pc pc, Slot* registers) {
  if (object.failed()) {
    return unwind();
  }
  registers[pc->result] = Slot::of(object.value());
  return {pc + 1, registers, pc->result};
}

Result<Ref> newNestedArrays(Class* arrayClass, std::span<const Slot> lengths) {
  const Handle array = TRY(heap::newArray(arrayClass, lengths[0].as<int32_t>()));
  for (int32_t index = 0; lengths.size() > 1 && index < array->length(); ++index) {
    const Ref element = TRY(newNestedArrays(arrayClass->element, lengths.subspan(1)));
    array->setElement(index, element);
  }
  return *array;
}

template <Status (*kOperation)(Ref)>
Continuation useMonitor(Pc pc, Slot* registers) {
  const Ref object = registers[pc->first].as<Ref>();
  if (!object) {
    return throwNullPointer(pc, registers);
  }
  stopAt(pc, registers);
  return kOperation(object).failed() ? unwind() : Continuation{pc + 1, registers};
}

}  // namespace

Continuation allocateInstanceSlowly(Pc pc, Slot* registers) {
  stopAt(pc, registers);
  return finishWith(heap::newInstance(fromShortAddress<Class>(pc->constant)), pc, registers);
}

Continuation allocateArraySlowly(Pc pc, Slot* registers) {
  stopAt(pc, registers);
  const auto length = registers[pc->first].as<int32_t>();
  return finishWith(heap::newArray(fromShortAddress<Class>(pc->constant), length), pc, registers);
}

Continuation allocateMultiArray(Pc pc, Slot* registers) {
  stopAt(pc, registers);
  const std::span<const Slot> lengths(registers + pc->first, pc->second);
  for (const Slot length : lengths) {
    if (length.as<int32_t>() < 0) {
      return unwind(raise(errors::kNegativeArraySize, "{}", length.as<int32_t>()));
    }
  }
  return finishWith(newNestedArrays(fromShortAddress<Class>(pc->constant), lengths), pc, registers);
}

Continuation castSlowly(Pc pc, Slot* registers) {
  const Ref object = registers[pc->first].as<Ref>();
  const auto* type = fromShortAddress<Class>(pc->constant);
  if (object.klass()->searchSupertypes(type)) {
    return finishWith(object, pc, registers);
  }
  stopAt(pc, registers);
  return unwind(raise(errors::kClassCast, "class {} cannot be cast to class {} ({})",
                      object.klass()->externalName(), type->externalName(),
                      describeLocations(object.klass(), type)));
}

Continuation storeElementSlowly(Pc pc, Slot* registers) {
  const Ref array = registers[pc->first].as<Ref>();
  const Ref object = registers[pc->third].as<Ref>();
  if (!object.klass()->searchSupertypes(array.klass()->element)) {
    stopAt(pc, registers);
    return unwind(raise(errors::kArrayStore, "{}", object.klass()->externalName()));
  }
  array.setElement(registers[pc->second].as<uint32_t>(), object);
  return {pc + 1, registers};
}

Continuation enterMonitorSlowly(Pc pc, Slot* registers) { return useMonitor<enterMonitor>(pc, registers); }

Continuation exitMonitorSlowly(Pc pc, Slot* registers) { return useMonitor<exitMonitor>(pc, registers); }

}  // namespace nib
