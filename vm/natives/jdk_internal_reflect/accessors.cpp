// Method.invoke and Constructor.newInstance.
#include <array>
#include <vector>

#include "vm/natives/java_lang_reflect/members.h"
#include "vm/natives/native.h"
#include "vm/runtime/boxing.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/threads/java_thread.h"

namespace nib {
namespace {

constexpr ErrorType kInstantiationException{"java/lang/InstantiationException"};
constinit KnownMethod newInvocationTarget{"java/lang/reflect/InvocationTargetException", "<init>",
                                          "(Ljava/lang/Throwable;)V"};

Thrown wrapInInvocationTarget() {
  const Ref wrapper = TRY(construct(newInvocationTarget, catchException()));
  return raise(wrapper);
}

Result<Slot> convertArgument(Ref argument, const Class* type) {
  if (!type->isPrimitive()) {
    if (!argument || argument.klass()->isSubtypeOf(type)) {
      return Slot::of(argument);
    }
  } else if (!argument) {
    return raise(errors::kIllegalArgument);
  } else if (const char given = boxedType(argument); given != 0) {
    if (Slot value = unbox(argument); widen(value, given, type->primitiveType)) {
      return value;
    }
  }
  return raise(errors::kIllegalArgument, "argument type mismatch");
}

Result<Slot> invokeUnboxed(Method* method, Ref receiver, Ref types, Ref arguments) {
  if ((arguments ? arguments.length() : 0) != types.length()) {
    return raise(errors::kIllegalArgument, "wrong number of arguments");
  }
  constexpr size_t kFewSlots = 8;
  std::array<Slot, kFewSlots> few{};
  std::vector<Slot> many(method->argumentSlots > kFewSlots ? method->argumentSlots : 0);
  const std::span slots(many.empty() ? few.data() : many.data(), method->argumentSlots);
  size_t next = 0;
  if (!method->flags.isStatic()) {
    slots[next++] = Slot::of(receiver);
  }
  for (int32_t index = 0; index < types.length(); ++index) {
    const Class* type = classOfMirror(types.element(index));
    slots[next] = TRY(convertArgument(arguments.element(index), type));
    next += type->primitiveType == 'J' || type->primitiveType == 'D' ? 2 : 1;
  }
  const Result<Slot> result = invoke(method, slots);
  return result.failed() ? wrapInInvocationTarget() : result;
}

Result<Ref> invokeMethod(const Handle& reflected, const Handle& receiver, const Handle& arguments) {
  Method* method = methodOfExecutable(reflected);
  TRY(initialize(method->owner));
  if (!method->flags.isStatic()) {
    if (!receiver) {
      return raise(errors::kNullPointer);
    }
    if (!receiver->klass()->isSubtypeOf(method->owner)) {
      return raise(errors::kIllegalArgument, "object is not an instance of declaring class");
    }
    if (!method->flags.isPrivate()) {
      const Result<Method*> selected = selectMethod(receiver->klass(), method);
      if (selected.failed()) {
        return wrapInInvocationTarget();
      }
      method = selected.value();
    }
  }
  const Slot result = TRY(invokeUnboxed(method, receiver, parameterTypesOf(reflected), arguments));
  return box(method->returnType, result);
}

Result<Ref> allocateInstance(Ref /*unsafe*/, Class* klass) {
  if (klass == nullptr) {
    return raise(errors::kNullPointer);
  }
  if (klass == known::classClass.get()) {
    return raise(ErrorType{"java/lang/IllegalAccessException"}, "java.lang.Class");
  }
  if (klass->shape != Shape::kInstance || klass->isInterface() || klass->flags.isAbstract()) {
    return raise(kInstantiationException, "{}", klass->externalName());
  }
  TRY(initialize(klass));
  return heap::newInstance(klass);
}

// Method handles for constructors come this way.
std::optional<Ref> tryAllocateInstance(Ref /*unsafe*/, Class* klass) {
  if (klass == nullptr || klass->shape != Shape::kInstance || !klass->isInitialized() ||
      klass->hasFinalizer || klass->isInterface() || klass->flags.isAbstract() ||
      klass == known::classClass.get()) {
    return {};
  }
  const Ref object = heap::tryAllocate(shortAddress(klass), klass->instanceSize);
  return object ? std::optional(object) : std::nullopt;
}

Result<Ref> invokeConstructor(const Handle& reflected, const Handle& arguments) {
  Method* constructor = methodOfExecutable(reflected);
  const Handle object = TRY(allocateInstance({}, constructor->owner));
  TRY(invokeUnboxed(constructor, object, parameterTypesOf(reflected), arguments));
  return *object;
}

// After so many calls the library generates an accessor in bytecode. Here that takes longer to pay off than
// on HotSpot. But it needs no C++ frames, so a thread that is recursing through reflection gets one early.
int32_t inflationThreshold() {
  constexpr int32_t kCallsToPayOff = 3000;
  constexpr ptrdiff_t kDeepNativeStack = 64 * kKiB;
  const auto* here = static_cast<const std::byte*>(__builtin_frame_address(0));
  return currentThread().stack.base - here > kDeepNativeStack ? 0 : kCallsToPayOff;
}

NIB_NATIVES(methodAccessorNatives, "jdk/internal/reflect/NativeMethodAccessorImpl",
            native<invokeMethod>("invoke0"));
NIB_NATIVES(constructorAccessorNatives, "jdk/internal/reflect/NativeConstructorAccessorImpl",
            native<invokeConstructor>("newInstance0"));
NIB_NATIVES(reflectionFactoryNatives, "jdk/internal/reflect/ReflectionFactory",
            intrinsic<inflationThreshold>("inflationThreshold"));
NIB_NATIVES(allocationNatives, "jdk/internal/misc/Unsafe", intrinsic<tryAllocateInstance>("allocateInstance"),
            native<allocateInstance>("allocateInstance"));

}  // namespace
}  // namespace nib
