#include "classfile/verification/type_system.h"

#include "classfile/descriptors.h"

namespace nib::classfile {

TypeSystem::TypeSystem(const ClassFile& file, ClassHierarchy::Class self, ClassHierarchy& hierarchy,
                       Verdict& verdict)
    : pool_(file.pool()), hierarchy_(hierarchy), verdict_(verdict), decoded_(pool_.count()) {
  numbers_.reserve(pool_.count() / 8);
  named("java/lang/Object");
  self_ = named(hierarchy.nameOf(self));
  classOf(self_).loaded = self;
  decoded_[file.thisIndex].type = self_;
}

Type TypeSystem::named(std::string_view className) {
  if (className.starts_with('[')) {
    return ofDescriptor(className);
  }
  verdict_.spend(className.size());
  const size_t number = Type::kFirstClassNumber + classes_.size();
  if (number == Type::kPayloadLimit) {
    verdict_.reject("Class is too complex to verify", "It names more than ", classes_.size(), " classes");
    return kObjectType;
  }
  const auto [entry, isNew] = numbers_.try_emplace(className, number);
  if (isNew) {
    classes_.push_back({className});
  }
  return Type::reference(entry->second);
}

Type TypeSystem::ofDescriptor(std::string_view descriptor) {
  const auto dimensions = static_cast<uint32_t>(descriptor.find_first_not_of('['));
  const std::string_view element = descriptor.substr(dimensions);
  if (element[0] == 'L') {
    return Type::reference(named(classNameOf(element)).payload(), dimensions);
  }
  return dimensions == 0 ? Type::primitive(element[0]) : Type::reference(element[0], dimensions);
}

Type TypeSystem::classAt(uint32_t classIndex) {
  Type& type = decoded_[classIndex].type;
  if (type == kTopType) {
    type = named(pool_.className(classIndex));
  }
  return type;
}

TypeSystem::Signature TypeSystem::signatureAt(uint32_t descriptorIndex) {
  Decoded& range = decoded_[descriptorIndex];
  if (range.end == 0) {
    std::string_view descriptor = pool_.utf8(descriptorIndex);
    range.begin = signatureTypes_.size();
    if (descriptor[0] == '(') {
      for (const std::string_view parameter : Parameters(descriptor)) {
        signatureTypes_.push_back(ofDescriptor(parameter));
      }
      descriptor = returnType(descriptor);
    }
    signatureTypes_.push_back(ofDescriptor(descriptor));
    range.end = signatureTypes_.size();
  }
  return {{&signatureTypes_[range.begin], range.end - range.begin - 1}, signatureTypes_[range.end - 1]};
}

ClassHierarchy::Class TypeSystem::load(Type type) {
  NamedClass& entry = classOf(type);
  if (entry.loaded == nullptr && !verdict_.failed()) {
    entry.loaded = hierarchy_.load(entry.name);
    if (entry.loaded == nullptr) {
      verdict_.failForGood(ErrorKind::kPendingException, entry.name);
    }
  }
  return entry.loaded;
}

bool TypeSystem::isSubtype(Type from, Type to) {
  if (to.kind() != Type::Kind::kReference || !from.isInitializedReference()) {
    return false;
  }
  if (from == kNullType) {
    return true;
  }
  if (to.hasPrimitiveElement() || from.dimensions() < to.dimensions()) {
    return false;
  }
  // Take the dimensions of `to` from both.
  const bool fromIsArray = from.dimensions() > to.dimensions();
  if (!fromIsArray && from.hasPrimitiveElement()) {
    return false;
  }
  if (to.payload() == kObjectType.payload()) {
    return true;
  }
  if (fromIsArray && !arraysPassForInterfaces_) {
    return classOf(to).name == "java/lang/Cloneable" || classOf(to).name == "java/io/Serializable";
  }
  const ClassHierarchy::Class wanted = load(to);
  if (wanted == nullptr || hierarchy_.isInterface(wanted)) {
    return wanted != nullptr;
  }
  if (fromIsArray) {
    return false;
  }
  for (auto klass = load(from); klass != nullptr && verdict_.spend(1);
       klass = hierarchy_.superclassOf(klass)) {
    if (klass == wanted) {
      return true;
    }
  }
  return false;
}

Type TypeSystem::merge(Type first, Type second) {
  if (first == second) {
    return first;
  }
  if (!first.isInitializedReference() || !second.isInitializedReference()) {
    return kTopType;
  }
  if (first == kNullType || second == kNullType) {
    return first == kNullType ? second : first;
  }
  if (first.dimensions() == second.dimensions() && !first.hasPrimitiveElement() &&
      !second.hasPrimitiveElement()) {
    return Type::reference(commonSuperclass(first, second).payload(), first.dimensions());
  }
  const auto objectDimensions = [](Type type) {
    return type.dimensions() - (type.hasPrimitiveElement() ? 1 : 0);
  };
  return Type::reference(kObjectType.payload(), std::min(objectDimensions(first), objectDimensions(second)));
}

// Of the innermost elements. An interface counts as Object, which is assignable to any.
Type TypeSystem::commonSuperclass(Type first, Type second) {
  if (first.payload() == kObjectType.payload() || second.payload() == kObjectType.payload()) {
    return kObjectType;
  }
  ClassHierarchy::Class left = load(first);
  if (left == nullptr || hierarchy_.isInterface(left)) {
    return kObjectType;
  }
  ClassHierarchy::Class right = load(second);
  if (right == nullptr) {
    return kObjectType;
  }
  size_t leftDepth = depthOf(left);
  size_t rightDepth = depthOf(right);
  while (left != right) {
    if (leftDepth >= rightDepth) {
      left = hierarchy_.superclassOf(left);
      --leftDepth;
    } else {
      right = hierarchy_.superclassOf(right);
      --rightDepth;
    }
  }
  return left == nullptr ? kObjectType : named(hierarchy_.nameOf(left));
}

size_t TypeSystem::depthOf(ClassHierarchy::Class klass) {
  size_t depth = 0;
  for (; klass != nullptr; klass = hierarchy_.superclassOf(klass)) {
    ++depth;
  }
  verdict_.spend(2 * depth);
  return depth;
}

// The verified class's superclass of this name, or null.
ClassHierarchy::Class TypeSystem::superclassNamed(Type type) {
  if (!std::exchange(knowsSuperclasses_, true)) {
    for (auto super = hierarchy_.superclassOf(load(self_)); super != nullptr;
         super = hierarchy_.superclassOf(super)) {
      classOf(named(hierarchy_.nameOf(super))).superclass = super;
    }
  }
  return type.isArray() ? nullptr : classOf(type).superclass;
}

bool TypeSystem::passesProtectedCheck(Type owner, const MemberRef& member, Type receiver) {
  const ClassHierarchy::Class super =
      receiver == self_ || receiver == kNullType ? nullptr : superclassNamed(owner);
  if (super == nullptr || !hierarchy_.isProtectedInOtherPackage(super, member.name, member.descriptor)) {
    return true;
  }
  if (receiver.isArray()) {
    return owner == kObjectType && member.name == "clone";  // An array's clone() is public.
  }
  return receiver != kObjectType && isAssignable(receiver, self_);
}

std::string TypeSystem::describe(Type type) const {
  switch (type.kind()) {
    case Type::Kind::kTop:
      return "top";
    case Type::Kind::kInt:
      return "integer";
    case Type::Kind::kFloat:
      return "float";
    case Type::Kind::kLong:
      return "long";
    case Type::Kind::kDouble:
      return "double";
    case Type::Kind::kSecondHalf:
      return "half of a long or double";
    case Type::Kind::kReturnAddress:
      return "return address";
    case Type::Kind::kUninitializedThis:
      return "uninitializedThis";
    case Type::Kind::kUninitialized:
      return concatenate("uninitialized ", type.payload());
    case Type::Kind::kNull:
      return "null";
    case Type::Kind::kReference:
      break;
  }
  const std::string brackets(type.dimensions(), '[');
  if (type.hasPrimitiveElement()) {
    return concatenate("'", brackets, std::string(1, static_cast<char>(type.payload())), "'");
  }
  const std::string_view name = classes_[type.payload() - Type::kFirstClassNumber].name;
  return type.isArray() ? concatenate("'", brackets, "L", name, ";'") : concatenate("'", name, "'");
}

}  // namespace nib::classfile
