// Fields, arrays, allocation and type checks.
#pragma once

#include "vm/heap/heap.h"
#include "vm/interpreter/handlers/control.h"

namespace nib::handlers {

// The places that Get and Put work on.
struct InObject : Reads<kFirstOperand> {
  NIB_INLINE static bool isValid(auto step) { return static_cast<bool>(first<Ref>(step)); }

  template <class T>
  NIB_INLINE static T* address(auto step) {
    return reinterpret_cast<T*>(first<Ref>(step).address() + step.pc->constant);
  }

  static constexpr SlowPath* kFailure = throwNullPointer;
};

struct InStatics : Reads<kNoOperand> {
  NIB_INLINE static bool isValid(auto /*step*/) { return true; }

  template <class T>
  NIB_INLINE static T* address(auto step) {
    return reinterpret_cast<T*>(kHeapBase + step.pc->constant);
  }

  static constexpr SlowPath* kFailure = throwNullPointer;
};

struct InArray : Reads<kFirstOperand | kSecondOperand> {
  // As a pointer, which keeps the compiler from folding the offsets into the reference before scaling it.
  NIB_INLINE static std::byte* start(auto step) {
    return reinterpret_cast<std::byte*>(first<Ref>(step).address());
  }

  NIB_INLINE static bool isValid(auto step) {
    return first<Ref>(step) &&
           second<uint32_t>(step) < *reinterpret_cast<uint32_t*>(start(step) + kArrayLengthOffset);
  }

  template <class T>
  NIB_INLINE static T* address(auto step) {
    return reinterpret_cast<T*>(start(step) + kArrayDataOffset) + second<uint32_t>(step);
  }

  static constexpr SlowPath* kFailure = throwBadArrayAccess;
};

template <class Place, class T>
struct Get : Reads<Place::kReads> {
  NIB_HANDLER {
    if (!Place::isValid(step)) [[unlikely]] {
      return leaveFor<Place::kFailure>(step);
    }
    return step.produce(*Place::template address<T>(step));
  }
};

template <class Place, class T>
struct Put : Reads<Place::kReads | kThirdOperand> {
  static constexpr bool kInArray = std::is_same_v<Place, InArray>;

  NIB_HANDLER {
    if (!Place::isValid(step)) [[unlikely]] {
      return leaveFor<Place::kFailure>(step);
    }
    T* address = Place::template address<T>(step);
    if constexpr (std::is_same_v<T, Ref>) {
      const Ref object = third<Ref>(step);
      if (kInArray && object && !object.klass()->isKnownSubtypeOf(first<Ref>(step).klass()->element))
          [[unlikely]] {
        return leaveFor<storeElementSlowly>(step);
      }
      heap::storeRef(address, object);
    } else if constexpr (std::is_same_v<T, bool>) {
      // bastore serves byte[] too, and `constant` is the class boolean[].
      const bool isByte = kInArray && first<Ref>(step).classAddress() != step.pc->constant;
      *reinterpret_cast<uint8_t*>(address) = third<uint32_t>(step) & (isByte ? 0xff : 1);
    } else {
      *address = third<T>(step);
    }
    return step.goOn();
  }
};

struct LengthOfArray : Reads<kFirstOperand> {
  NIB_HANDLER {
    const Ref array = first<Ref>(step);
    if (!array) [[unlikely]] {
      return leaveFor<throwNullPointer>(step);
    }
    return step.produce(array.length());
  }
};

struct RequireNonNull : Reads<kFirstOperand> {
  NIB_HANDLER {
    if (!first<Ref>(step)) [[unlikely]] {
      return leaveFor<throwNullPointer>(step);
    }
    return step.goOn();
  }
};

// `immediate` is the size, or more than the nursery can hold if the object has a finalizer to register.
struct AllocateInstance : Reads<kNoOperand> {
  NIB_HANDLER {
    const Ref object = heap::tryAllocate(step.pc->constant, step.pc->immediate());
    if (!object) [[unlikely]] {
      return leaveFor<allocateInstanceSlowly>(step);
    }
    return step.produce(object);
  }
};

// `third` is the element shift. A negative length, taken as unsigned, is more than the nursery can hold.
struct AllocateArray : Reads<kFirstOperand> {
  NIB_HANDLER {
    const Ref array = heap::tryAllocateArray(step.pc->constant, step.pc->third, first<uint32_t>(step));
    if (!array) [[unlikely]] {
      return leaveFor<allocateArraySlowly>(step);
    }
    return step.produce(array);
  }
};

struct Cast : Reads<kFirstOperand> {
  NIB_HANDLER {
    const Ref object = first<Ref>(step);
    if (object && !object.klass()->isKnownSubtypeOf(fromShortAddress<Class>(step.pc->constant)))
        [[unlikely]] {
      return leaveFor<castSlowly>(step);
    }
    return step.produce(object);
  }
};

// Finds out whether the operand is an instance of the class, leaves the answer in its class, and tries again.
[[gnu::noinline]] inline bool searchAndRetry(Pc pc, Slot* registers, Slot latest, const Class* type) {
  registers[pc->first].as<Ref>().klass()->searchSupertypes(type);
  return dispatch(pc, registers, latest);
}

// Goes on with Test::finish.
template <class Test>
NIB_INLINE bool testType(auto step, uint32_t typeAddress) {
  const Ref object = first<Ref>(step);
  const auto* type = fromShortAddress<const Class>(typeAddress);
  const bool isInstance = object && object.klass()->isKnownSubtypeOf(type);
  if (object && !isInstance && !type->isInDisplay() && object.klass()->lastNonSupertype != typeAddress)
      [[unlikely]] {
    return searchAndRetry(step.pc, step.registers, step.latest, type);
  }
  return Test::finish(step, isInstance);
}

struct TestType : Reads<kFirstOperand> {
  NIB_HANDLER { return testType<TestType>(step, step.pc->constant); }
  NIB_INLINE static bool finish(auto step, bool isInstance) { return step.produce(isInstance); }
};

template <bool kTakenIfInstance>
struct BranchOnType : Reads<kFirstOperand> {
  NIB_HANDLER { return testType<BranchOnType>(step, step.pc->immediate()); }
  NIB_INLINE static bool finish(auto step, bool isInstance) {
    return isInstance == kTakenIfInstance ? step.branchTo(step.pc->constant) : step.goOn();
  }
};

}  // namespace nib::handlers
