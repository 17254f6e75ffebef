#include "vm/classes/access.h"

#include "vm/classes/modules.h"
#include "vm/classes/resolution.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/identity_hash.h"

namespace nib {
namespace {

// Whether the attribute, a list of classes, has one of this name.
bool listsClass(const Class* klass, std::string_view attribute, Symbol name) {
  const auto body = klass->attributes.find(klass->pool, attribute);
  const classfile::IndexList classes(body ? body->data() : nullptr);
  for (size_t position = 0; position < classes.size(); ++position) {
    if (name == klass->pool.className(classes[position])) {
      return true;
    }
  }
  return false;
}

std::string describeModule(const Module* module) {
  return module->isNamed() ? fmt::format("module {}", module->name)
                           : fmt::format("unnamed module @0x{:x}", identityHash(module->object.get()));
}

// Why the module system keeps `from` away from a public class.
std::string explainModuleBarrier(const Class* from, const Class* target) {
  const std::string fromModule = describeModule(from->module());
  const std::string targetModule = describeModule(target->module());
  const std::string reason = from->module()->canRead(target->module())
                                 ? fmt::format("{} does not export {} to {}", targetModule,
                                               dottedName(target->package->name), fromModule)
                                 : fmt::format("{} does not read {}", fromModule, targetModule);
  return fmt::format("class {} (in {}) cannot access class {} (in {}) because {}", from->externalName(),
                     fromModule, target->externalName(), targetModule, reason);
}

std::string locationOf(const Class* klass) {
  const Module* module = klass->module();
  std::string moduleText = module->isNamed() ? describeModule(module) : "unnamed module";
  const bool isFromJdk = module->location && module->location.view().starts_with("jrt:/");
  if (module->version && !isFromJdk && module != javaBaseModule()) {
    moduleText += fmt::format("@{}", module->version);
  }
  return fmt::format("{} of loader {}", moduleText, klass->loader->description());
}

Status checkSupertype(const Class* klass, const Class* super) {
  if (super->attributes.find(super->pool, "PermittedSubclasses") &&
      (klass->module() != super->module() || (!klass->flags.isPublic() && klass->package != super->package) ||
       !listsClass(super, "PermittedSubclasses", klass->name))) {
    const char* relation = !super->isInterface()  ? "inherit from sealed class"
                           : klass->isInterface() ? "extend sealed interface"
                                                  : "implement sealed interface";
    return raise(errors::kIncompatibleClassChange, "class {} cannot {} {}", klass->externalName(), relation,
                 super->externalName());
  }
  if (canAccessClass(klass, super)) {
    return {};
  }
  const char* role = super->isInterface() ? "superinterface" : "superclass";
  if (super->flags.isPublic()) {
    return raise(errors::kIllegalAccess, "{} {}check failed: {}", role, super->isInterface() ? "" : "access ",
                 explainModuleBarrier(klass, super));
  }
  return raise(errors::kIllegalAccess, "class {} cannot access its {}{} {} ({})", klass->externalName(),
               super->flags.isAbstract() && !super->isInterface() ? "abstract " : "", role,
               super->externalName(), describeLocations(klass, super));
}

}  // namespace

bool isReflectionAccessor(const Class* klass) {
  if (klass->loader->isBoot() || !klass->name.view().starts_with("jdk/internal/reflect/Generated")) {
    return false;
  }
  return klass->loader->object.get().klass()->name == "jdk/internal/reflect/DelegatingClassLoader";
}

bool canAccessClass(const Class* from, const Class* target) {
  if (from->package == target->package) {
    return true;
  }
  if (target->flags.isPublic() && from->module()->canRead(target->module()) &&
      target->package->isExportedTo(from->module())) {
    return true;
  }
  return isReflectionAccessor(from);
}

Status checkClassAccess(const Class* from, const Class* target) {
  if (canAccessClass(from, target)) {
    return {};
  }
  while (target->isArray()) {
    target = target->element;
  }
  if (target->flags.isPublic()) {
    return raise(errors::kIllegalAccess, "{}", explainModuleBarrier(from, target));
  }
  return raise(errors::kIllegalAccess, "failed to access class {} from class {} ({})", target->externalName(),
               from->externalName(), describeLocations(target, from));
}

Status checkSupertypeAccess(const Class* klass) {
  if (klass->isTrusted) {
    return {};
  }
  if (klass->super != nullptr) {
    TRY(checkSupertype(klass, klass->super));
  }
  for (const Class* interface : klass->interfaces) {
    TRY(checkSupertype(klass, interface));
  }
  return {};
}

Result<bool> canAccessMember(Class* from, Class* named, Class* owner, AccessFlags flags) {
  if (flags.isPublic() || from == owner || (!flags.isPrivate() && from->package == owner->package) ||
      isReflectionAccessor(from)) {
    return true;
  }
  if (flags.isPrivate()) {
    const Class* host = TRY(nestHostOf(from));
    return host == TRY(nestHostOf(owner));
  }
  return flags.isProtected() && !from->isInterface() && from->isSubtypeOf(owner) &&
         (flags.isStatic() || named->isSubtypeOf(from) || from->isSubtypeOf(named));
}

Result<Class*> nestHostOf(Class* klass) {
  if (klass->nestHost != nullptr) {
    return klass->nestHost;
  }
  Class* host = klass;
  if (const auto body = klass->attributes.find(klass->pool, "NestHost")) {
    const Result<Class*> claimed = resolveClass(klass, classfile::readU2(body->data()));
    if (claimed.failed()) {
      if (isPending(ErrorType{"java/lang/VirtualMachineError"})) {
        return Thrown{};
      }
      catchException();
    } else if (claimed.value()->package == klass->package &&
               listsClass(claimed.value(), "NestMembers", klass->name)) {
      host = claimed.value();
    }
  }
  return klass->nestHost = host;
}

const char* kindOfClass(const Class* klass) {
  if (klass->isInterface()) {
    return "interface";
  }
  return klass->flags.isAbstract() ? "abstract class" : "class";
}

std::string describeLocations(const Class* first, const Class* second) {
  if (first == second) {
    return fmt::format("{} is in {}", first->externalName(), locationOf(first));
  }
  if (first->module() == second->module()) {
    return fmt::format("{} and {} are in {}", first->externalName(), second->externalName(),
                       locationOf(first));
  }
  return fmt::format("{}; {}", describeLocations(first, first), describeLocations(second, second));
}

}  // namespace nib
