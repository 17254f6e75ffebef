#include "vm/classes/resolution.h"

#include <map>

#include "vm/classes/access.h"
#include "vm/classes/constraints.h"
#include "vm/classes/loader.h"
#include "vm/classes/lookup.h"
#include "vm/heap/unloading.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

using FailureKey = std::pair<const Class*, uint64_t>;
NIB_IMAGE_STATE
InImage<std::map<FailureKey, Root, std::less<>, MetaAllocator<std::pair<const FailureKey, Root>>>> failures;

// Runs `resolve` unless the entry has an outcome already.
template <class T, class Resolve>
Result<T*> resolveOnce(Class* from, uint16_t index, Resolve resolve) {
  if (from->resolved[index] == 0) {
    TRY(repeatFailure(from, index));
    const Result<T*> result = resolve();
    if (result.failed()) {
      return rememberFailure(from, index);
    }
    from->resolved[index] = shortAddress(result.value());
  }
  return fromShortAddress<T>(from->resolved[index]);
}

const char* restrictionOf(AccessFlags flags) {
  if (flags.isPrivate()) {
    return "private ";
  }
  return flags.isProtected() ? "protected " : "";
}

Thrown raiseWrongKindOfReference(const Class* named, const Method* method) {
  if (method != nullptr && method->flags.isStatic()) {
    return raise(errors::kIncompatibleClassChange, "Method '{}' must be {}Methodref constant",
                 externalMethodName(named, method->name, method->descriptor),
                 named->isInterface() ? "Interface" : "");
  }
  return raise(errors::kIncompatibleClassChange, "Found {} {}, but {} was expected",
               named->isInterface() ? "interface" : "class", named->externalName(),
               named->isInterface() ? "class" : "interface");
}

Status checkConstraints(const Class* from, const Class* owner, const char* kind, Symbol name,
                        Symbol descriptor) {
  if (const Symbol type = constrainLoaders(descriptor, from->loader, owner->loader)) {
    return raise(
        errors::kLinkage,
        "loader constraint violation: when resolving {0} '{1}.{2}' the class loader {3} of the current "
        "class, {4}, and the class loader {5} for the {0}'s defining class, {1}, have different Class "
        "objects for the type {6} used in the signature ({7})",
        kind, owner->externalName(), name, from->loader->description(), from->externalName(),
        owner->loader->description(), dottedName(type), describeLocations(from, owner));
  }
  return {};
}

}  // namespace

Result<Class*> resolveClass(Class* from, uint16_t index) {
  return resolveOnce<Class>(from, index, [=]() -> Result<Class*> {
    Class* klass = TRY(requireClass(from->loader, Symbol::intern(from->pool.className(index))));
    TRY(checkClassAccess(from, klass));
    return klass;
  });
}

Result<Field*> resolveField(Class* from, uint16_t index) {
  return resolveOnce<Field>(from, index, [=]() -> Result<Field*> {
    const classfile::MemberRef member = from->pool.memberRef(index);
    Class* named = TRY(resolveClass(from, member.classIndex));
    return resolveField(from, named, Symbol::intern(member.name), Symbol::intern(member.descriptor));
  });
}

Result<Method*> resolveMethod(Class* from, uint16_t index) {
  return resolveOnce<Method>(from, index, [=]() -> Result<Method*> {
    const classfile::MemberRef member = from->pool.memberRef(index);
    Class* named = TRY(resolveClass(from, member.classIndex));
    return resolveMethod(from, named, Symbol::intern(member.name), Symbol::intern(member.descriptor),
                         from->pool.tag(index) == classfile::Tag::kInterfaceMethodRef);
  });
}

Result<Ref> resolveString(Class* from, uint16_t index) {
  if (from->resolved[index] == 0) {
    const Ref string = TRY(internedString(from->pool.string(index)));
    from->resolved[index] = heap::keepWithLoader(from->loader, string).offset();
  }
  return *reinterpret_cast<Ref*>(kHeapBase + from->resolved[index]);
}

Result<Field*> resolveField(Class* from, Class* named, Symbol name, Symbol descriptor) {
  Field* field = lookUpField(named, name, descriptor);
  if (field == nullptr) {
    return raise(errors::kNoSuchField, "{}", name);
  }
  if (from == nullptr) {
    return field;
  }
  if (!TRY(canAccessMember(from, named, field->owner, field->flags))) {
    return raise(errors::kIllegalAccess, "class {} tried to access {}field {}.{} ({})", from->externalName(),
                 restrictionOf(field->flags), field->owner->externalName(), name,
                 describeLocations(from, field->owner));
  }
  TRY(checkConstraints(from, field->owner, "field", name, descriptor));
  return field;
}

Result<Method*> resolveMethod(Class* from, Class* named, Symbol name, Symbol descriptor,
                              bool isInterfaceReference) {
  Method* method = lookUpSignaturePolymorphic(named, name);
  method = method != nullptr ? method : lookUpMethod(named, name, descriptor);
  if (named->isInterface() != isInterfaceReference) {
    return raiseWrongKindOfReference(named, method);
  }
  if (method == nullptr || (method->isConstructor() && method->owner != named)) {
    return raise(errors::kNoSuchMethod, "'{}'", externalMethodName(named, name, descriptor));
  }
  if (from == nullptr) {
    return method;
  }
  const bool isArrayClone = named->isArray() && name == "clone";
  if (!isArrayClone && !TRY(canAccessMember(from, named, method->owner, method->flags))) {
    return raise(errors::kIllegalAccess, "class {} tried to access {}{}method '{}' ({})",
                 from->externalName(), method->flags.isAbstract() ? "abstract " : "",
                 restrictionOf(method->flags), method->externalName(),
                 describeLocations(from, method->owner));
  }
  TRY(checkConstraints(from, method->owner, "method", name, method->descriptor));
  return method;
}

Status checkUse(const Field* field, MemberUse use) {
  const bool wantsStatic = use == MemberUse::kGetStatic || use == MemberUse::kPutStatic;
  if (field->flags.isStatic() == wantsStatic) {
    return {};
  }
  return raise(errors::kIncompatibleClassChange, "Expected {} field {}.{}",
               wantsStatic ? "static" : "non-static", field->owner->externalName(), field->name);
}

Status checkUse(const Method* method, MemberUse use) {
  if (method->flags.isStatic() == (use == MemberUse::kInvokeStatic)) {
    return {};
  }
  const char* expectation = use == MemberUse::kInvokeStatic    ? "Expected static"
                            : use == MemberUse::kInvokeVirtual ? "Expecting non-static"
                                                               : "Expected instance not static";
  return raise(errors::kIncompatibleClassChange, "{} method '{}'", expectation, method->externalName());
}

Thrown rememberFailure(const Class* from, uint64_t key) {
  if (isPending(errors::kLinkage) && !failures->contains({from, key})) {
    (*failures)[{from, key}] = heap::keepWithLoader(from->loader, pendingException());
  }
  return {};
}

Status repeatFailure(const Class* from, uint64_t key) {
  const auto failure = failures->find(FailureKey{from, key});
  return failure == failures->end() ? Status() : raiseCopyOf(failure->second.get());
}

}  // namespace nib
