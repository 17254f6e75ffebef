#include "vm/classes/lookup.h"

#include <algorithm>
#include <vector>

#include "vm/classes/access.h"
#include "vm/classes/constraints.h"
#include "vm/runtime/exceptions.h"

namespace nib {
namespace {

bool isInheritable(const Method* method) {
  return method != nullptr && !method->flags.isStatic() && !method->flags.isPrivate();
}

// JVMS 5.4.3.3: the superinterface methods that no other one overrides. Those with a body come first.
std::vector<Method*> maximallySpecific(const Class* klass, Symbol name, Symbol descriptor) {
  std::vector<Method*> methods;
  for (const Class* interface : klass->allInterfaces) {
    Method* method = interface->declaredMethod(name, descriptor);
    const auto overrides = [=](const Method* other) { return other->owner->isSubtypeOf(interface); };
    if (isInheritable(method) && std::ranges::none_of(methods, overrides)) {
      std::erase_if(methods, [=](const Method* other) { return interface->isSubtypeOf(other->owner); });
      methods.insert(method->flags.isAbstract() ? methods.end() : methods.begin(), method);
    }
  }
  return methods;
}

// The one default method that the class inherits.
Result<Method*> selectDefault(const Class* klass, const Method* resolved) {
  const std::vector<Method*> methods = maximallySpecific(klass, resolved->name, resolved->descriptor);
  if (methods.empty() || methods[0]->flags.isAbstract()) {
    return raiseAbstractMethodError(klass, resolved);
  }
  if (methods.size() > 1 && !methods[1]->flags.isAbstract()) {
    return raise(errors::kIncompatibleClassChange, "Conflicting default methods: {}.{} {}.{}",
                 methods[1]->owner->name, resolved->name, methods[0]->owner->name, resolved->name);
  }
  return methods[0];
}

Result<Method*> selectForInterface(Class* receiver, const Method* resolved) {
  for (const Class* klass = receiver; klass != nullptr; klass = klass->super) {
    if (Method* method = klass->declaredMethod(resolved->name, resolved->descriptor); isInheritable(method)) {
      if (!method->flags.isPublic()) {
        return raise(errors::kIllegalAccess, "'{}'",
                     externalMethodName(receiver, method->name, method->descriptor));
      }
      return method;
    }
  }
  return selectDefault(receiver, resolved);
}

}  // namespace

Field* lookUpField(const Class* klass, Symbol name, Symbol descriptor) {
  for (; klass != nullptr; klass = klass->super) {
    if (Field* field = klass->declaredField(name, descriptor)) {
      return field;
    }
    for (const Class* direct : klass->interfaces) {
      if (Field* field = direct->declaredField(name, descriptor)) {
        return field;
      }
      for (const Class* interface : direct->allInterfaces) {
        if (Field* field = interface->declaredField(name, descriptor)) {
          return field;
        }
      }
    }
  }
  return nullptr;
}

Method* lookUpMethod(const Class* klass, Symbol name, Symbol descriptor) {
  for (const Class* above = klass; above != nullptr; above = above->super) {
    Method* method = above->declaredMethod(name, descriptor);
    // An interface has only the public instance methods of Object.
    if (method != nullptr && (above == klass || !klass->isInterface() ||
                              (method->flags.isPublic() && !method->flags.isStatic()))) {
      return method;
    }
  }
  const std::vector<Method*> methods = maximallySpecific(klass, name, descriptor);
  return methods.empty() ? nullptr : methods[0];
}

Method* lookUpSignaturePolymorphic(const Class* klass, Symbol name) {
  if (klass->name != "java/lang/invoke/MethodHandle" && klass->name != "java/lang/invoke/VarHandle") {
    return nullptr;
  }
  const auto found = std::ranges::find_if(klass->methods, [=](const Method& method) {
    return method.name == name && method.flags.isNative() && method.flags.isVarargs();
  });
  return found != klass->methods.end() ? &*found : nullptr;
}

Result<Method*> selectMethod(Class* receiver, Method* resolved) {
  Method* selected = resolved;
  if (resolved->vtableIndex != Method::kNotVirtual) {
    selected = receiver->virtualMethod(resolved->vtableIndex);
  } else if (resolved->owner->isInterface()) {
    TRY(checkImplements(receiver, resolved->owner));
    selected = resolved->flags.isPrivate() ? resolved : TRY(selectForInterface(receiver, resolved));
    TRY(constrainImplementation(receiver, resolved, selected));
  }
  if (selected->flags.isAbstract()) {
    return raiseAbstractMethodError(receiver, resolved);
  }
  return selected;
}

Result<Method*> selectSpecial(Class* from, Class* named, Method* resolved) {
  const bool isSuperCall =
      !resolved->isConstructor() && !named->isInterface() && named != from && from->isSubtypeOf(named);
  const Class* start = isSuperCall ? from->super : named;
  Method* selected =
      resolved->isConstructor() ? resolved : lookUpMethod(start, resolved->name, resolved->descriptor);
  if (selected != nullptr && selected->owner->isInterface() && selected->owner != start) {
    selected = TRY(selectDefault(start, resolved));
  }
  if (selected == nullptr || selected->flags.isAbstract()) {
    return raise(errors::kAbstractMethod, "'{}'",
                 externalMethodName(named, resolved->name, resolved->descriptor));
  }
  if (selected->flags.isStatic()) {
    return raise(errors::kIncompatibleClassChange, "Expecting non-static method '{}'",
                 selected->externalName());
  }
  return selected;
}

Status checkImplements(const Class* receiver, const Class* interface) {
  if (receiver->isSubtypeOf(interface)) {
    return {};
  }
  return raise(errors::kIncompatibleClassChange, "Class {} does not implement the requested interface {}",
               receiver->externalName(), interface->externalName());
}

Thrown raiseAbstractMethodError(const Class* receiver, const Method* resolved) {
  std::string signature = resolved->externalName();
  signature.erase(signature.find(' ') + 1, resolved->owner->externalName().size() + 1);
  return raise(errors::kAbstractMethod,
               "Receiver class {} does not define or inherit an implementation of the resolved method "
               "'{}{}' of {} {}.",
               receiver->externalName(), resolved->flags.isAbstract() ? "abstract " : "", signature,
               kindOfClass(resolved->owner), resolved->owner->externalName());
}

}  // namespace nib
