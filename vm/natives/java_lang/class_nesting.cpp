// A class's relatives: inner and enclosing classes, nestmates and permitted subclasses.
#include <vector>

#include "vm/classes/access.h"
#include "vm/classes/resolution.h"
#include "vm/natives/java_lang_reflect/attributes.h"
#include "vm/natives/native.h"
#include "vm/runtime/arrays.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

using classfile::InnerClass;

constexpr int32_t kVisibilityModifiers = 0x0007;
constexpr int32_t kClassModifiers = 0x761f;  // JVMS 4.7.6; ACC_SUPER is no modifier

auto innerClassesOf(const Class* klass) { return classfile::innerClasses(klass->pool, klass->attributes); }

// The entry of the class's InnerClasses attribute that describes the class itself. The constant pool of a
// hidden class has its name without the suffix.
std::optional<InnerClass> ownEntry(const Class* klass) {
  const std::string_view name = klass->name;
  const std::string_view written = klass->isHidden ? name.substr(0, name.rfind('+')) : name;
  for (const InnerClass entry : innerClassesOf(klass)) {
    if (klass->pool.className(entry.innerIndex) == written) {
      return entry;
    }
  }
  return {};
}

int32_t getModifiers(Class* self) {
  if (self->isArray()) {
    return (getModifiers(self->element) & kVisibilityModifiers) | (self->flags.bits & ~kVisibilityModifiers);
  }
  const auto entry = ownEntry(self);
  return (entry ? entry->flags : self->flags.bits) & kClassModifiers;
}

// An inner class's claim counts only if the outer class makes it too.
Status checkOuterAgrees(const Class* outer, const Class* inner, bool isMember) {
  for (const InnerClass entry : innerClassesOf(outer)) {
    const bool hasOuter = entry.outerIndex != 0;
    if (inner->name == outer->pool.className(entry.innerIndex) && hasOuter == isMember &&
        (!hasOuter || outer->name == outer->pool.className(entry.outerIndex))) {
      return {};
    }
  }
  return raise(errors::kIncompatibleClassChange, "{} and {} disagree on InnerClasses attribute",
               outer->externalName(), inner->externalName());
}

Result<Class*> getDeclaringClass(Class* self) {
  const auto entry = ownEntry(self);
  if (!entry) {
    return nullptr;
  }
  const bool isMember = entry->outerIndex != 0;
  const auto enclosing = self->attributes.find(self->pool, "EnclosingMethod");
  if (!isMember && !enclosing) {
    return nullptr;
  }
  Class* outer = TRY(resolveClass(self, isMember ? entry->outerIndex : classfile::readU2(enclosing->data())));
  TRY(checkOuterAgrees(outer, self, isMember));
  return isMember ? outer : nullptr;
}

Result<Ref> getSimpleBinaryName(Class* self) {
  const auto entry = ownEntry(self);
  return entry && entry->nameIndex != 0 ? internedString(self->pool.utf8(entry->nameIndex)) : Ref();
}

Result<Ref> getDeclaredClasses(Class* self) {
  std::vector<Class*> members;
  for (const InnerClass entry : innerClassesOf(self)) {
    if (entry.outerIndex != 0 && self->name == self->pool.className(entry.outerIndex)) {
      members.push_back(TRY(resolveClass(self, entry.innerIndex)));
    }
  }
  return newClassArray(members);
}

// JVMS 4.7.7, as the class, then the method's name and descriptor or two nulls.
Result<Ref> getEnclosingMethod(Class* self) {
  const auto body = self->attributes.find(self->pool, "EnclosingMethod");
  if (!body) {
    return Ref();
  }
  const Class* enclosing = TRY(resolveClass(self, classfile::readU2(body->data())));
  const Handle info = TRY(heap::newArray(known::objectArrayClass, 3));
  info->setElement(0, enclosing->mirror);
  if (const uint16_t methodIndex = classfile::readU2(body->data() + 2); methodIndex != 0) {
    const classfile::NameAndType method = self->pool.nameAndType(methodIndex);
    const Ref name = TRY(internedString(method.name));
    info->setElement(1, name);
    const Ref descriptor = TRY(newString(method.descriptor));
    info->setElement(2, descriptor);
  }
  return *info;
}

// The classes that an attribute lists, without those that fail to load.
Result<std::vector<Class*>> loadableClasses(Class* owner, std::string_view attribute) {
  std::vector<Class*> classes;
  for (const uint16_t index : listedIndexes(owner, owner->attributes, attribute)) {
    const Result<Class*> listed = resolveClass(owner, index);
    if (!listed.failed()) {
      classes.push_back(listed.value());
    } else if (isPending(ErrorType{"java/lang/VirtualMachineError"})) {
      return Thrown{};
    } else {
      catchException();
    }
  }
  return classes;
}

Result<Ref> getNestMembers(Class* self) {
  Class* host = TRY(nestHostOf(self));
  std::vector<Class*> nest{host};
  for (Class* claimed : TRY(loadableClasses(host, "NestMembers"))) {
    if (TRY(nestHostOf(claimed)) == host) {
      nest.push_back(claimed);
    }
  }
  return newClassArray(nest);
}

Result<bool> areNestMates(Class* first, Class* second) {
  const Class* host = TRY(nestHostOf(first));
  return host == TRY(nestHostOf(second));
}

Result<Ref> getPermittedSubclasses(Class* self) {
  if (!self->attributes.find(self->pool, "PermittedSubclasses")) {
    return Ref();
  }
  const std::vector<Class*> permitted = TRY(loadableClasses(self, "PermittedSubclasses"));
  return newClassArray(permitted);
}

NIB_NATIVES(classNestingNatives, "java/lang/Class", intrinsic<getModifiers>("getModifiers"),
            native<getDeclaringClass>("getDeclaringClass0"),
            native<getSimpleBinaryName>("getSimpleBinaryName0"),
            native<getDeclaredClasses>("getDeclaredClasses0"),
            native<getEnclosingMethod>("getEnclosingMethod0"), native<nestHostOf>("getNestHost0"),
            native<getNestMembers>("getNestMembers0"),
            native<getPermittedSubclasses>("getPermittedSubclasses0"));
NIB_NATIVES(nestmateNatives, "jdk/internal/reflect/Reflection", native<areNestMates>("areNestMates"));

}  // namespace
}  // namespace nib
