// Linking. Initialization is in initialization.cpp.
#include "vm/classes/linking.h"

#include "classfile/verifier.h"
#include "vm/classes/access.h"
#include "vm/classes/constraints.h"
#include "vm/classes/definition.h"
#include "vm/classes/lookup.h"
#include "vm/runtime/exceptions.h"

namespace nib {
namespace {

// Answers the verifier's questions through the loader of the class that it verifies.
class LoaderHierarchy final : public classfile::ClassHierarchy {
 public:
  explicit LoaderHierarchy(const nib::Class* verified) : verified_(verified) {}

  Class load(std::string_view name) override {
    const Result<nib::Class*> klass = requireClass(verified_->loader, Symbol::intern(name));
    return klass.failed() ? nullptr : klass.value();
  }

  std::string_view nameOf(Class klass) override { return unwrap(klass)->name; }
  bool isInterface(Class klass) override { return unwrap(klass)->isInterface(); }
  Class superclassOf(Class klass) override { return unwrap(klass)->super; }

  bool isProtectedInOtherPackage(Class klass, std::string_view name, std::string_view descriptor) override {
    const auto test = [this](const auto* member) {
      return member != nullptr && member->flags.isProtected() && member->owner->package != verified_->package;
    };
    return descriptor.starts_with('(')
               ? test(lookUpMethod(unwrap(klass), Symbol::intern(name), Symbol::intern(descriptor)))
               : test(lookUpField(unwrap(klass), Symbol::intern(name), Symbol::intern(descriptor)));
  }

 private:
  static const nib::Class* unwrap(Class klass) { return static_cast<const nib::Class*>(klass); }

  const nib::Class* verified_;
};

// JVMS 5.4.2
Status constrainOverrides(Class* klass) {
  const uint32_t inheritedCount =
      klass->super == nullptr || klass->isInterface() ? 0 : klass->super->vtableSize;
  for (uint32_t index = 0; index < inheritedCount; ++index) {
    const Method* overridden = klass->super->virtualMethod(index);
    if (klass->virtualMethod(index) == overridden) {
      continue;
    }
    if (const Symbol type =
            constrainLoaders(overridden->descriptor, klass->loader, overridden->owner->loader)) {
      return raise(
          errors::kLinkage,
          "loader constraint violation for class {}: when selecting overriding method '{}' the class "
          "loaders {} and {} have different Class objects for the type {} used in the signature",
          klass->externalName(), klass->virtualMethod(index)->externalName(), klass->loader->description(),
          overridden->owner->loader->description(), dottedName(type));
    }
  }
  return {};
}

// JVMS 5.4.2. The types in the methods of java.* interfaces are the same for every loader.
Status constrainImplementations(Class* klass) {
  for (const Class* interface : klass->allInterfaces) {
    if (interface->loader == klass->loader || klass->isInterface() ||
        interface->name.view().starts_with("java/")) {
      continue;
    }
    for (const Method& method : interface->methods) {
      if (method.flags.isStatic() || method.flags.isPrivate()) {
        continue;
      }
      if (const Method* selected = lookUpMethod(klass, method.name, method.descriptor)) {
        TRY(constrainImplementation(klass, &method, selected));
      }
    }
  }
  return {};
}

// Another thread may link the class while the verifier is loading others. Both then do the work.
Status linkAlone(Class* klass) {
  if (klass->state != ClassState::kLoaded) {
    return {};
  }
  if (!klass->isTrusted && !isReflectionAccessor(klass)) {
    LoaderHierarchy hierarchy(klass);
    if (const classfile::Status verdict = classfile::verify(klass->pool, klass, hierarchy); !verdict) {
      return raise(verdict.error());
    }
  }
  TRY(constrainOverrides(klass));
  TRY(constrainImplementations(klass));
  klass->state = std::max(klass->state, ClassState::kLinked);
  return {};
}

}  // namespace

Status link(Class* klass) {
  std::vector<Class*> unlinked;
  for (; klass != nullptr && klass->state == ClassState::kLoaded; klass = klass->super) {
    unlinked.push_back(klass);
  }
  for (; !unlinked.empty(); unlinked.pop_back()) {
    for (Class* interface : unlinked.back()->allInterfaces) {
      TRY(linkAlone(interface));
    }
    TRY(linkAlone(unlinked.back()));
  }
  return {};
}

}  // namespace nib
