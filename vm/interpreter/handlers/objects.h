// Fields, arrays, allocation and type checks.
#pragma once

#include "vm/heap/heap.h"
#include "vm/interpreter/handlers/control.h"

namespace nib::handlers {

// The places that Get and Put work on.
struct InObject {
  static bool isValid(Pc pc, const Slot* registers) { return static_cast<bool>(firstOperand<Ref>(pc, registers)); }

  template <class T>
  static T* address(Pc pc, const Slot* registers) {
    return &firstOperand<Ref>(pc, registers).at<T>(pc->constant);
  }

  static constexpr SlowPath* kFailure = throwNullPointer;
};

struct InStatics {
  static bool isValid(Pc /*pc*/, const Slot* /*registers*/) { return true; }

  template <class T>
  static T* address(Pc pc, const Slot* /*registers*/) {
    return reinterpret_cast<T*>(kHeapBase + pc->constant);
  }

  static constexpr SlowPath* kFailure = throwNullPointer;
};

struct InArray {
  static bool isValid(Pc pc, const Slot* registers) {
    const Ref array = firstOperand<Ref>(pc, registers);
    return array && registers[pc->second].as<uint32_t>() < static_cast<uint32_t>(array.length());
  }

  template <class T>
  static T* address(Pc pc, const Slot* registers) {
    return &firstOperand<Ref>(pc, registers).at<T>(kArrayDataOffset) + registers[pc->second].as<uint32_t>();
  }

  static constexpr SlowPath* kFailure = throwBadArrayAccess;
};

template <class Place, class T>
struct Get {
  NIB_HANDLER {
    if (!Place::isValid(pc, registers)) [[unlikely]] {
      NIB_TAIL outOfLine<Place::kFailure>(pc, registers);
    }
    registers[pc->result] = Slot::of(*Place::template address<T>(pc, registers));
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

template <class Place, class T>
struct Put {
  NIB_HANDLER {
    if (!Place::isValid(pc, registers)) [[unlikely]] {
      NIB_TAIL outOfLine<Place::kFailure>(pc, registers);
    }
    const Slot value = registers[pc->third];
    T* address = Place::template address<T>(pc, registers);
    if constexpr (std::is_same_v<T, Ref>) {
      if constexpr (std::is_same_v<Place, InArray>) {
        const Ref object = value.as<Ref>();
        if (object && !object.klass()->isKnownSubtypeOf(firstOperand<Ref>(pc, registers).klass()->element))
            [[unlikely]] {
          NIB_TAIL outOfLine<storeElementSlowly>(pc, registers);
        }
      }
      heap::storeRef(address, value.as<Ref>());
    } else if constexpr (std::is_same_v<T, bool>) {
      // bastore serves byte[] too, and `constant` is the class boolean[].
      const bool isByte = std::is_same_v<Place, InArray> && firstOperand<Ref>(pc, registers).classAddress() != pc->constant;
      *reinterpret_cast<uint8_t*>(address) = isByte ? value.as<int8_t>() : value.bits & 1;
    } else {
      *address = value.as<T>();
    }
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

struct LengthOfArray {
  NIB_HANDLER {
    const Ref array = firstOperand<Ref>(pc, registers);
    if (!array) [[unlikely]] {
      NIB_TAIL outOfLine<throwNullPointer>(pc, registers);
    }
    registers[pc->result] = Slot::of(array.length());
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

struct RequireNonNull {
  NIB_HANDLER {
    if (!firstOperand<Ref>(pc, registers)) [[unlikely]] {
      NIB_TAIL outOfLine<throwNullPointer>(pc, registers);
    }
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

// `immediate` is the size, or more than the nursery can hold if the object has a finalizer to register.
struct AllocateInstance {
  NIB_HANDLER {
    const Ref object = heap::tryAllocate(pc->constant, pc->immediate());
    if (!object) [[unlikely]] {
      NIB_TAIL outOfLine<allocateInstanceSlowly>(pc, registers);
    }
    registers[pc->result] = Slot::of(object);
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

// `third` is the element shift. A negative length, taken as unsigned, is more than the nursery can hold.
struct AllocateArray {
  NIB_HANDLER {
    const Ref array = heap::tryAllocateArray(pc->constant, pc->third, firstOperand<uint32_t>(pc, registers));
    if (!array) [[unlikely]] {
      NIB_TAIL outOfLine<allocateArraySlowly>(pc, registers);
    }
    registers[pc->result] = Slot::of(array);
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

// Finds out whether the operand is an instance of the class, leaves the answer in its class, and tries again.
template <class Operation>
[[gnu::noinline]] bool searchAndRetry(Pc pc, Slot* registers) {
  firstOperand<Ref>(pc, registers).klass()->searchSupertypes(Operation::typeOf(pc));
  NIB_TAIL handle<Operation>(pc, registers);
}

inline bool isKnownNotSubtype(const Class* klass, const Class* type) {
  return type->isInDisplay() || klass->lastNonSupertype == shortAddress(type);
}

struct Cast {
  NIB_HANDLER {
    const Ref object = firstOperand<Ref>(pc, registers);
    if (object && !object.klass()->isKnownSubtypeOf(fromShortAddress<Class>(pc->constant))) [[unlikely]] {
      NIB_TAIL outOfLine<castSlowly>(pc, registers);
    }
    registers[pc->result] = Slot::of(object);
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

struct TestType {
  static Class* typeOf(Pc pc) { return fromShortAddress<Class>(pc->constant); }

  NIB_HANDLER {
    const Ref object = firstOperand<Ref>(pc, registers);
    const bool isInstance = object && object.klass()->isKnownSubtypeOf(typeOf(pc));
    if (object && !isInstance && !isKnownNotSubtype(object.klass(), typeOf(pc))) [[unlikely]] {
      NIB_TAIL searchAndRetry<TestType>(pc, registers);
    }
    registers[pc->result] = Slot::of(isInstance);
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

template <bool kTakenIfInstance>
struct BranchOnType {
  static Class* typeOf(Pc pc) { return fromShortAddress<Class>(pc->immediate()); }

  NIB_HANDLER {
    const Ref object = firstOperand<Ref>(pc, registers);
    const bool isInstance = object && object.klass()->isKnownSubtypeOf(typeOf(pc));
    if (object && !isInstance && !isKnownNotSubtype(object.klass(), typeOf(pc))) [[unlikely]] {
      NIB_TAIL searchAndRetry<BranchOnType>(pc, registers);
    }
    if (isInstance == kTakenIfInstance) {
      NIB_TAIL dispatch(targetOf(pc), registers);
    }
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

}  // namespace nib::handlers
