// The handlers of Observe instructions. They obey the rules of interpreter/handlers/dispatch.h.
#include "vm/interpreter/handlers/dispatch.h"
#include "vm/races/instrumentation.h"
#include "vm/races/tracker.h"

namespace nib::races {
namespace {

using handlers::dispatch;
using handlers::Handler;
using handlers::outOfLine;

template <SlowPath* kSlowPath>
bool alwaysOutOfLine(Pc pc, Slot* registers, Slot /*latest*/) {
  return outOfLine<kSlowPath>(pc, registers);
}

// The holder is null if the access is going to throw.
struct Target {
  Ref holder;
  size_t offset;
};

template <Storage kStorage>
[[gnu::always_inline]] inline Target targetOf(Pc pc, const Slot* registers) {
  if constexpr (kStorage == Storage::kStatic) {
    return {Ref::fromBits(mirrorOperand(pc)), pc->constant};
  }
  const Ref holder = registers[pc[1].first].as<Ref>();
  if constexpr (kStorage == Storage::kField) {
    return {holder, pc->constant};
  }
  const auto index = registers[pc[1].second].as<uint32_t>();
  const bool isValid = holder && index < static_cast<uint32_t>(holder.length());
  return {isValid ? holder : Ref(), kArrayDataOffset + (size_t{index} << pc->constant)};
}

[[gnu::always_inline]] inline bool isAtLastPlace(Pc pc, Slot* registers) {
  const Place& place = places.all[pc->immediate()];
  return place.call == headerOf(registers).method && place.holder == places.holder;
}

template <Storage kStorage, bool kIsNarrow, bool kIsWrite, bool kIsStepped>
Continuation checkPlainAccess(Pc pc, Slot* registers) {
  if (!isAtLastPlace(pc, registers)) {
    const_cast<Instruction*>(pc)->setImmediate(placeOf({registers, pc + 1}, pc->immediate()));
  }
  const PlaceId place = pc->immediate();
  const auto [holder, offset] = targetOf<kStorage>(pc, registers);
  if constexpr (kIsStepped) {
    stopAt(pc, registers);
    accessPlainly(holder, offset, kIsNarrow, place, kIsWrite);
  } else if (places.all[place].reach <= Reach::kContainer) {
    if (!tryRecordAccess<kIsNarrow, kIsWrite>(holder.address() + offset, place)) {
      recordAccess(holder, offset, kIsNarrow, place, kIsWrite);
    }
    if (kIsWrite && std::exchange(places.all[place].visits, 1) == 0) [[unlikely]] {
      exposeWrite();
    }
  }
  return {pc + 1, registers};
}

template <Storage kStorage, bool kIsNarrow, bool kIsWrite, bool kIsStepped>
bool observePlainAccess(Pc pc, Slot* registers, Slot latest) {
  const auto [holder, offset] = targetOf<kStorage>(pc, registers);
  if (!moment.isWatching || !holder) {
    return dispatch(pc + 1, registers, latest);
  }
  if constexpr (!kIsStepped) {
    // A write in this tick has been checked against all that a read could race with.
    const uintptr_t address = holder.address() + offset;
    const Cell& cell = shadowFor<kIsNarrow>().cellAt(address);
    if (cell.write.time == moment.now || (!kIsWrite && cell.read.time == moment.now)) {
      return dispatch(pc + 1, registers, latest);
    }
    if (isAtLastPlace(pc, registers) && places.all[pc->immediate()].reach <= Reach::kContainer &&
        tryRecordAccess<kIsNarrow, kIsWrite>(address, pc->immediate())) {
      return dispatch(pc + 1, registers, latest);
    }
  }
  return outOfLine<checkPlainAccess<kStorage, kIsNarrow, kIsWrite, kIsStepped>>(pc, registers);
}

template <Storage kStorage, Action kAction>
Continuation observeVolatileAccess(Pc pc, Slot* registers) {
  if (const auto [holder, offset] = targetOf<kStorage>(pc, registers); holder && moment.isWatching) {
    stopAt(pc, registers);
    synchronizeOn(kAction, holder, offset);
  }
  return {pc + 1, registers};
}

template <bool kIsOptimistic>
Continuation observeStamp(Pc pc, Slot* registers) {
  if (moment.isWatching) {
    noteOptimisticRead(kIsOptimistic);
  }
  return observeVolatileAccess<Storage::kField, Action::kVolatileRead>(pc, registers);
}

Continuation observeOwnership(Pc pc, Slot* registers) {
  noteOwnership(registers[pc[1].first].as<Ref>(), static_cast<bool>(registers[pc[1].third].as<Ref>()));
  return {pc + 1, registers};
}

bool skipObserve(Pc pc, Slot* registers, Slot latest) { return dispatch(pc + 1, registers, latest); }

// Turns the flags into template arguments, one at a time.
template <Storage kStorage, bool... kFlags, class... Rest>
Handler* plainHandler(bool flag, Rest... rest) {
  if constexpr (sizeof...(Rest) == 0) {
    return flag ? observePlainAccess<kStorage, kFlags..., true>
                : observePlainAccess<kStorage, kFlags..., false>;
  } else {
    return flag ? plainHandler<kStorage, kFlags..., true>(rest...)
                : plainHandler<kStorage, kFlags..., false>(rest...);
  }
}

template <Storage kStorage>
Handler* handlerIn(Treatment treatment, bool isNarrow, bool isWrite, bool isStepped) {
  switch (treatment) {
    case Treatment::kPlain:
      return plainHandler<kStorage>(isNarrow, isWrite, isStepped);
    case Treatment::kVolatile:
      return isWrite ? alwaysOutOfLine<observeVolatileAccess<kStorage, Action::kVolatileWrite>>
                     : alwaysOutOfLine<observeVolatileAccess<kStorage, Action::kVolatileRead>>;
    case Treatment::kOwnership:
      return alwaysOutOfLine<observeOwnership>;
    case Treatment::kOptimisticRead:
      return alwaysOutOfLine<observeStamp<true>>;
    case Treatment::kValidation:
      return alwaysOutOfLine<observeStamp<false>>;
    default:
      return skipObserve;
  }
}

}  // namespace

uint32_t accessHandler(Treatment treatment, Storage storage, bool isNarrow, bool isWrite, bool isStepped) {
  const auto choose = storage == Storage::kField    ? handlerIn<Storage::kField>
                      : storage == Storage::kStatic ? handlerIn<Storage::kStatic>
                                                    : handlerIn<Storage::kElement>;
  return shortAddress(choose(treatment, isNarrow, isWrite, isStepped));
}

uint32_t skippingHandler() { return shortAddress(skipObserve); }

uint32_t callHandler() { return shortAddress(alwaysOutOfLine<observeCall>); }

}  // namespace nib::races
