// What java.lang.Class knows of a class itself. Its members are in java_lang_reflect/members.cpp, and its
// relatives in class_nesting.cpp.
#include "vm/classes/linking.h"
#include "vm/classes/loader.h"
#include "vm/heap/heap.h"
#include "vm/natives/java_lang_reflect/attributes.h"
#include "vm/natives/native.h"
#include "vm/runtime/arrays.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

constinit InstanceField<Ref> nameOfMirror{"java/lang/Class", "name"};
constinit InstanceField<Ref> signersOfMirror{"java/lang/Class", "signers"};

bool isInstance(Class* self, Ref object) { return object && object.klass()->isSubtypeOf(self); }

std::optional<bool> isAssignableFromClass(Class* self, Class* other) {
  return other != nullptr ? std::optional(other->isSubtypeOf(self)) : std::nullopt;
}

Result<bool> isAssignableFrom(Class* self, Class* other) {
  if (other == nullptr) {
    return raise(errors::kNullPointer);
  }
  return other->isSubtypeOf(self);
}

bool isInterface(Class* self) { return self->isInterface(); }
bool isArray(Class* self) { return self->isArray(); }
bool isPrimitive(Class* self) { return self->isPrimitive(); }
bool isHidden(Class* self) { return self->isHidden; }
Class* getSuperclass(Class* self) { return self->isInterface() ? nullptr : self->super; }
Result<Ref> getInterfaces(Class* self) { return newClassArray(self->interfaces); }

Result<Ref> initClassName(Class* self) {
  const Ref name = TRY(internedString(self->externalName()));
  nameOfMirror.set(self->mirror, name);
  return name;
}

Result<Ref> getSigners(Class* self) {
  const Ref signers = signersOfMirror.get(self->mirror);
  return signers ? heap::clone(signers) : Ref();
}

void setSigners(Class* self, Ref signers) {
  if (self->shape == Shape::kInstance) {
    signersOfMirror.set(self->mirror, signers);
  }
}

Result<Class*> getPrimitiveClass(Ref name) {
  const std::string text = toUtf8(name);
  for (const char type : std::string_view("ZBCSIJFDV")) {
    if (primitiveClass(type)->name == text) {
      return primitiveClass(type);
    }
  }
  return raise(errors::kClassNotFound, "{}", text);
}

Result<Ref> getGenericSignature(Class* self) { return genericSignature(self, self->attributes); }
Result<Ref> getRawAnnotations(Class* self) { return attributeBytes(self, self->attributes, kAnnotations); }
Result<Ref> getRawTypeAnnotations(Class* self) {
  return attributeBytes(self, self->attributes, kTypeAnnotations);
}

int32_t getClassAccessFlags(Class* klass) { return klass->flags.bits; }

// On HotSpot, asking initializes the class.
Result<bool> hasStaticInitializer(Class* klass) {
  TRY(initialize(klass));
  return std::ranges::any_of(klass->methods, &Method::isClassInitializer);
}

NIB_NATIVES(classNatives, "java/lang/Class", intrinsic<isInstance>("isInstance"),
            intrinsic<isAssignableFromClass>("isAssignableFrom"),
            native<isAssignableFrom>("isAssignableFrom"), intrinsic<isInterface>("isInterface"),
            intrinsic<isArray>("isArray"), intrinsic<isPrimitive>("isPrimitive"),
            intrinsic<isHidden>("isHidden"), intrinsic<getSuperclass>("getSuperclass"),
            native<getInterfaces>("getInterfaces0"), native<initClassName>("initClassName"),
            native<getSigners>("getSigners"), native<setSigners>("setSigners"),
            native<getPrimitiveClass>("getPrimitiveClass"),
            native<getGenericSignature>("getGenericSignature0"),
            native<getRawAnnotations>("getRawAnnotations"),
            native<getRawTypeAnnotations>("getRawTypeAnnotations"));
NIB_NATIVES(classFlagNatives, "jdk/internal/reflect/Reflection",
            intrinsic<getClassAccessFlags>("getClassAccessFlags"));
NIB_NATIVES(objectStreamClassNatives, "java/io/ObjectStreamClass",
            native<hasStaticInitializer>("hasStaticInitializer"));

}  // namespace
}  // namespace nib
