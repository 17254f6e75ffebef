#include "vm/runtime/known.h"

#include "classfile/descriptors.h"
#include "vm/classes/boot_loader.h"
#include "vm/jdk/injected_fields.h"
#include "vm/support/fatal.h"

namespace nib {
namespace {

Class* bootType(std::string_view descriptor) {
  if (descriptor[0] == '[') {
    return arrayClassOf(bootType(descriptor.substr(1)));
  }
  return descriptor[0] == 'L' ? requireBootClass(classfile::classNameOf(descriptor))
                              : primitiveClass(descriptor[0]);
}

}  // namespace

Class* KnownClass::find() { return class_ = name_[0] == '[' ? bootType(name_) : requireBootClass(name_); }

Method* KnownMethod::find() {
  method_ = requireBootClass(owner_)->declaredMethod(Symbol::intern(name_), Symbol::intern(descriptor_));
  if (method_ == nullptr) {
    fatal("this JDK has no method {}.{}{}", owner_, name_, descriptor_);
  }
  return method_;
}

uint32_t findInstanceField(const Class* start, const char* owner, const char* name) {
  while (start != nullptr && start->name != owner) {
    start = start->super;
  }
  if (start != nullptr) {
    // The added fields lie just after the declared ones.
    const auto added = std::ranges::count(kInjectedFields, std::string_view(owner), &InjectedField::owner);
    for (const Field& field : std::span(start->fields.data(), start->fields.size() + added)) {
      if (field.name == name && !field.flags.isStatic()) {
        return field.offset;
      }
    }
  }
  fatal("this JDK has no field {}.{}", owner, name);
}

Field* findStaticField(const char* owner, const char* name) {
  Field* field = requireBootClass(owner)->declaredField(name);
  if (field == nullptr || !field->flags.isStatic()) {
    fatal("this JDK has no static field {}.{}", owner, name);
  }
  return field;
}

uintptr_t addressOfStatic(const Field* field) { return field->owner->mirror.address() + field->offset; }

namespace known {

NIB_IMAGE_STATE KnownClass objectClass{"java/lang/Object"};
NIB_IMAGE_STATE KnownClass classClass{"java/lang/Class"};
NIB_IMAGE_STATE KnownClass stringClass{"java/lang/String"};
NIB_IMAGE_STATE KnownClass throwableClass{"java/lang/Throwable"};
NIB_IMAGE_STATE KnownClass byteArrayClass{"[B"};
NIB_IMAGE_STATE KnownClass objectArrayClass{"[Ljava/lang/Object;"};

}  // namespace known
}  // namespace nib
