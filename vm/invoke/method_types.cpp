#include "vm/invoke/method_types.h"

#include "classfile/descriptors.h"
#include "vm/classes/access.h"
#include "vm/classes/loader.h"
#include "vm/runtime/arrays.h"
#include "vm/runtime/call.h"

namespace nib {
namespace {

constinit KnownMethod findMethodHandleType{
    "java/lang/invoke/MethodHandleNatives", "findMethodHandleType",
    "(Ljava/lang/Class;[Ljava/lang/Class;)Ljava/lang/invoke/MethodType;"};
constinit InstanceField<Ref> resultOfMethodType{"java/lang/invoke/MethodType", "rtype"};
constinit InstanceField<Ref> parametersOfMethodType{"java/lang/invoke/MethodType", "ptypes"};

}  // namespace

std::string Signature::descriptor() const {
  std::string text = "(";
  for (const Class* parameter : parameters) {
    text += descriptorOf(parameter);
  }
  return text + ')' + descriptorOf(result);
}

std::string descriptorOf(const Class* type) {
  if (type->isPrimitive()) {
    return {type->primitiveType};
  }
  return type->isArray() ? std::string(type->name) : 'L' + std::string(type->name) + ';';
}

Result<Class*> resolveType(Class* from, std::string_view descriptor) {
  Class* type = TRY(requireType(from->loader, descriptor));
  if (!type->isPrimitive()) {
    TRY(checkClassAccess(from, type));
  }
  return type;
}

Result<Signature> resolveSignature(Class* from, std::string_view descriptor) {
  Signature signature;
  for (const std::string_view parameter : classfile::Parameters(descriptor)) {
    signature.parameters.push_back(TRY(resolveType(from, parameter)));
  }
  signature.result = TRY(resolveType(from, classfile::returnType(descriptor)));
  return signature;
}

Result<Ref> newMethodType(const Signature& signature) {
  const Ref parameters = TRY(newClassArray(signature.parameters));
  return call<Ref>(findMethodHandleType, signature.result->mirror, parameters);
}

Signature signatureOf(Ref methodType) {
  Signature signature{.parameters = {}, .result = classOfMirror(resultOfMethodType.get(methodType))};
  for (const Ref parameter : parametersOfMethodType.get(methodType).elements<Ref>()) {
    signature.parameters.push_back(classOfMirror(parameter));
  }
  return signature;
}

}  // namespace nib
