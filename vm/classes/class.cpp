#include "vm/classes/class.h"

#include <algorithm>

#include "classfile/descriptors.h"
#include "vm/classes/loader.h"
#include "vm/classes/modules.h"

namespace nib {
namespace {

bool inherits(const Class* klass, const Class* other) {
  if (other->isInterface()) {
    return std::ranges::find(klass->allInterfaces, other) != klass->allInterfaces.end();
  }
  if (other->isArray()) {
    return klass->isArray() && klass->element->isSubtypeOf(other->element);
  }
  while (klass != nullptr && klass->depth > other->depth) {
    klass = klass->super;
  }
  return klass == other;
}

}  // namespace

classfile::Code Method::bytecode() const {
  return classfile::Code::decode(attributes.find(owner->pool, "Code").value_or(classfile::Bytes()));
}

int32_t Method::lineAt(uint32_t bytecodeOffset) const {
  if (flags.isNative()) {
    return -2;
  }
  return flags.isAbstract() ? -1 : bytecode().lineAt(owner->pool, bytecodeOffset);
}

std::string Method::externalName() const { return externalMethodName(owner, name, descriptor); }

Module* Class::module() const { return package->module; }

bool Class::searchSupertypes(const Class* other) const {
  if (other->isInDisplay()) {
    return display[other->displayIndex] == shortAddress(other);
  }
  const bool found = this == other || inherits(this, other);
  (found ? lastSupertype : lastNonSupertype) = shortAddress(other);
  return found;
}

Field* Class::declaredField(Symbol fieldName, Symbol descriptor) const {
  const auto found = std::ranges::find_if(
      fields, [=](const Field& field) { return field.name == fieldName && field.descriptor == descriptor; });
  return found != fields.end() ? &*found : nullptr;
}

Field* Class::declaredField(std::string_view fieldName) const {
  const auto found =
      std::ranges::find_if(fields, [=](const Field& field) { return field.name == fieldName; });
  return found != fields.end() ? &*found : nullptr;
}

Method* Class::declaredMethod(Symbol methodName, Symbol descriptor) const {
  const auto found = std::ranges::find_if(methods, [=](const Method& method) {
    return method.name == methodName && method.descriptor == descriptor;
  });
  return found != methods.end() ? &*found : nullptr;
}

std::string Class::externalName() const {
  std::string text = dottedName(name);
  const Class* bottom = this;
  while (bottom->isArray()) {
    bottom = bottom->element;
  }
  if (bottom->isHidden) {
    text[text.rfind('+')] = '/';
  }
  return text;
}

std::string_view Class::sourceFile() const {
  const auto body = attributes.find(pool, "SourceFile");
  return body ? pool.utf8(classfile::readU2(body->data())) : std::string_view();
}

std::string dottedName(std::string_view internalName) {
  std::string text(internalName);
  std::ranges::replace(text, '/', '.');
  return text;
}

std::string externalTypeName(std::string_view descriptor) {
  if (descriptor[0] == '[') {
    return externalTypeName(descriptor.substr(1)) + "[]";
  }
  return dottedName(descriptor[0] == 'L' ? classfile::classNameOf(descriptor)
                                         : primitiveClass(descriptor[0])->name.view());
}

std::string externalMethodName(const Class* owner, std::string_view name, std::string_view descriptor) {
  std::string parameters;
  for (const std::string_view type : classfile::Parameters(descriptor)) {
    parameters += parameters.empty() ? "" : ", ";
    parameters += externalTypeName(type);
  }
  return fmt::format("{} {}.{}({})", externalTypeName(classfile::returnType(descriptor)),
                     owner->externalName(), name, parameters);
}

}  // namespace nib
