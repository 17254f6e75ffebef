#include "vm/invoke/member_name.h"

#include "vm/classes/linking.h"
#include "vm/classes/loader.h"
#include "vm/classes/lookup.h"
#include "vm/invoke/class_writer.h"
#include "vm/invoke/method_types.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/known.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

constexpr int32_t kIsMethod = 1 << 16;
constexpr int32_t kIsConstructor = 1 << 17;
constexpr int32_t kIsField = 1 << 18;
constexpr int32_t kIsCallerSensitive = 1 << 20;
constexpr int32_t kIsTrustedFinal = 1 << 21;
constexpr int32_t kUseShift = 24;

constexpr const char* kMemberName = "java/lang/invoke/MemberName";
constinit InstanceField<Ref> classOfMember{kMemberName, "clazz"};
constinit InstanceField<Ref> nameOfMember{kMemberName, "name"};
constinit InstanceField<Ref> typeOfMember{kMemberName, "type"};
constinit InstanceField<int32_t> flagsOfMember{kMemberName, "flags"};
constinit InstanceField<void*> targetOfMember{kMemberName, "vmTarget"};

// By name and descriptor; see forwarderTo().
NIB_IMAGE_STATE InImage<SymbolMap<Method>> forwarders;

void fillMember(Ref member, const Class* owner, int32_t flags, MemberUse use, void* target) {
  classOfMember.set(member, owner->mirror);
  flagsOfMember.set(member, flags | static_cast<int32_t>(use) << kUseShift);
  targetOfMember.set(member, target);
}

// How a method that was named through the class `named` is called.
MemberUse dispatchOf(const Method* method, const Class* named) {
  if (method->flags.isStatic()) {
    return MemberUse::kInvokeStatic;
  }
  if (method->isConstructor() || method->flags.isPrivate() || method->flags.isFinal() ||
      method->owner->flags.isFinal()) {
    return MemberUse::kInvokeSpecial;
  }
  return method->owner->isInterface() && named->isInterface() ? MemberUse::kInvokeInterface
                                                              : MemberUse::kInvokeVirtual;
}

void bindMethod(Ref member, Method* method, const Class* named, MemberUse use) {
  const int32_t flags = method->flags.bits | (method->isConstructor() ? kIsConstructor : kIsMethod) |
                        (method->isCallerSensitive ? kIsCallerSensitive : 0);
  // The library expects a virtual call to name a class, even if the method comes from an interface.
  const bool isInherited = use == MemberUse::kInvokeVirtual && method->owner->isInterface();
  fillMember(member, isInherited ? named : method->owner, flags, use, method);
}

void bindField(Ref member, Field* field, bool isWrite) {
  const Class* owner = field->owner;
  const bool isStatic = field->flags.isStatic();
  const bool isRecord = owner->super != nullptr && owner->super->name == "java/lang/Record";
  const bool isTrustedFinal = field->flags.isFinal() && (isStatic || owner->isHidden || isRecord);
  const MemberUse read = isStatic ? MemberUse::kGetStatic : MemberUse::kGetField;
  const MemberUse write = isStatic ? MemberUse::kPutStatic : MemberUse::kPutField;
  fillMember(member, owner, field->flags.bits | kIsField | (isTrustedFinal ? kIsTrustedFinal : 0),
             isWrite ? write : read, field);
}

// The library keeps a type as a descriptor, a Class or a MethodType.
std::string descriptorOfMemberType(Ref type) {
  if (type.klass() == known::stringClass) {
    return toModifiedUtf8(type);
  }
  return type.klass() == known::classClass ? descriptorOf(classOfMirror(type))
                                           : signatureOf(type).descriptor();
}

bool isSignaturePolymorphic(const Method* method) {
  return method->flags.isNative() && lookUpSignaturePolymorphic(method->owner, method->name) == method;
}

// invokeBasic and linkToStatic with its kin are instructions rather than methods: they take their shape from
// the call site. When one is itself the target of a handle, a method that holds such a call stands in for it.
Result<Method*> forwarderTo(const Method* primitive, Signature signature) {
  for (Class*& parameter : signature.parameters) {
    parameter = parameter->isPrimitive() ? parameter : known::objectClass.get();
  }
  signature.result = signature.result->isPrimitive() ? signature.result : known::objectClass.get();
  const std::string descriptor = signature.descriptor();
  const Symbol key = Symbol::intern(std::string(primitive->name) + descriptor);
  if (Method* known = forwarders->find(key)) {
    return known;
  }
  if (!primitive->flags.isStatic()) {
    signature.parameters.insert(signature.parameters.begin(), primitive->owner);
  }
  ClassWriter writer(primitive->owner, "$$Forwarder");
  MethodWriter& body = writer.addMethod(classfile::kAccStatic, primitive->name, signature);
  body.loadParameters();
  body.invokePolymorphic(primitive->flags.isStatic(), primitive->owner, primitive->name, descriptor);
  body.returnResult();
  Method* forwarder = TRY(writer.define())->methods.data();
  forwarder->isLambdaForm = true;
  forwarders->set(key, forwarder);
  return forwarder;
}

Status resolveMethodMember(const Handle& member, Class* from, Class* named, Symbol name, Symbol descriptor) {
  const MemberUse use = useOfMemberName(member);
  const bool isInterfaceReference =
      use == MemberUse::kInvokeInterface || (use != MemberUse::kInvokeVirtual && named->isInterface());
  Method* method = TRY(resolveMethod(from, named, name, descriptor, isInterfaceReference));
  if (method->isClassInitializer() || (method->isConstructor() && method->owner != named)) {
    return raise(errors::kNoSuchMethod, "'{}'", externalMethodName(named, name, descriptor));
  }
  TRY(checkUse(method, use));
  if (isSignaturePolymorphic(method)) {
    if (method->flags
            .isPublic()) {  // Only a call site can give invoke, invokeExact or an access mode a meaning.
      return raise(errors::kNoSuchMethod, "method resolution failed");
    }
    Method* forwarder = TRY(forwarderTo(method, signatureOf(typeOfMember.get(member))));
    bindMethod(member, method, named, dispatchOf(method, named));
    targetOfMember.set(member, forwarder);
    return {};
  }
  if (use == MemberUse::kInvokeSpecial && !method->isConstructor()) {
    if (method->flags.isAbstract()) {
      return raise(errors::kAbstractMethod, "'{}'", externalMethodName(named, name, descriptor));
    }
    bindMethod(member, method, named, use);
  } else {
    bindMethod(member, method, named, dispatchOf(method, named));
  }
  return {};
}

}  // namespace

void bindMemberName(Ref member, Method* method) {
  if (!isSignaturePolymorphic(method)) {
    bindMethod(member, method, method->owner, dispatchOf(method, method->owner));
  }
}

void bindMemberName(Ref member, Field* field) { bindField(member, field, false); }

Status resolveMemberName(const Handle& member, Class* from) {
  if (targetOfMember.get(member) != nullptr) {
    return {};
  }
  if (!classOfMember.get(member) || !nameOfMember.get(member) || !typeOfMember.get(member)) {
    return raise(errors::kIllegalArgument, "nothing to resolve");
  }
  const bool isField = (flagsOfMember.get(member) & kIsField) != 0;
  Class* named = classOfMirror(classOfMember.get(member));
  if (named->isPrimitive()) {
    return isField ? raise(errors::kNoSuchField, "field resolution failed")
                   : raise(errors::kNoSuchMethod, "method resolution failed");
  }
  named = named->isArray() ? known::objectClass.get() : named;
  TRY(link(named));
  const Symbol name = Symbol::intern(toModifiedUtf8(nameOfMember.get(member)));
  const Symbol descriptor = Symbol::intern(descriptorOfMemberType(typeOfMember.get(member)));
  if (!isField) {
    return resolveMethodMember(member, from, named, name, descriptor);
  }
  // The library checks access to fields itself, and words its own refusal.
  Field* field = TRY(resolveField(nullptr, named, name, descriptor));
  bindField(member, field, useOfMemberName(member) >= MemberUse::kPutField);
  return {};
}

Status expandMemberName(const Handle& member) {
  const Method* method = methodOfMemberName(member);
  const Field* field = fieldOfMemberName(member);
  if (method == nullptr && field == nullptr) {
    return raise(errors::kInternal, "nothing to expand");
  }
  if (!classOfMember.get(member)) {
    classOfMember.set(member, (method != nullptr ? method->owner : field->owner)->mirror);
  }
  if (!nameOfMember.get(member)) {
    const Ref name = TRY(internedString(method != nullptr ? method->name : field->name));
    nameOfMember.set(member, name);
  }
  if (!typeOfMember.get(member)) {
    const Ref type = TRY(internedString(method != nullptr ? method->descriptor : field->descriptor));
    typeOfMember.set(member, type);
  }
  return {};
}

Method* methodOfMemberName(Ref member) {
  return (flagsOfMember.get(member) & kIsField) == 0 ? static_cast<Method*>(targetOfMember.get(member))
                                                     : nullptr;
}

Field* fieldOfMemberName(Ref member) {
  return (flagsOfMember.get(member) & kIsField) != 0 ? static_cast<Field*>(targetOfMember.get(member))
                                                     : nullptr;
}

MemberUse useOfMemberName(Ref member) {
  return static_cast<MemberUse>(flagsOfMember.get(member) >> kUseShift & 0xF);
}

}  // namespace nib
