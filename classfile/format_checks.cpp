// The format checks on a class, its fields and its methods (JVMS 4.1, 4.5, 4.6).
#include "classfile/format_checks.h"

#include <bit>
#include <cstdio>

namespace nib::classfile {
namespace {

constexpr uint16_t kVisibilityFlags = kAccPublic | kAccPrivate | kAccProtected;

bool hasAny(uint16_t flags, uint32_t wanted) { return (flags & wanted) != 0; }
bool hasAll(uint16_t flags, uint32_t wanted) { return (flags & wanted) == wanted; }
bool hasClearVisibility(uint16_t flags) { return std::popcount<uint16_t>(flags & kVisibilityFlags) <= 1; }

std::string hexadecimal(uint16_t flags) {
  char text[8];
  std::snprintf(text, sizeof text, "0x%X", flags);
  return text;
}

}  // namespace

Status FormatChecker::checkClass() const {
  RETURN_IF_ERROR(checkClassFlags(file_.flags));
  if (isInterface() && file_.superName != "java/lang/Object") {
    return malformed("Interfaces must have java.lang.Object as superclass");
  }
  std::vector<std::string_view> interfaces = file_.interfaces;
  if (const std::string_view* duplicate = findDuplicate(interfaces)) {
    return malformed("Duplicate interface name \"", *duplicate, "\"");
  }
  for (const Member& field : file_.fields) {
    RETURN_IF_ERROR(checkField(field));
  }
  RETURN_IF_ERROR(checkDistinct(file_.fields, "field"));
  for (const Member& method : file_.methods) {
    RETURN_IF_ERROR(checkMethod(method));
  }
  RETURN_IF_ERROR(checkDistinct(file_.methods, "method"));
  RETURN_IF_ERROR(checkAttributes(file_.attributes, {kInClass}));
  return checkAcrossClassAttributes();
}

Status checkIsNoModule(const ClassFile& file, uint16_t flags, std::string_view label) {
  constexpr uint16_t kFirstVersionWithModules = 53;
  if (file.majorVersion >= kFirstVersionWithModules && hasAny(flags, kAccModule)) {
    return Error{ErrorKind::kNoClassDefFoundError,
                 concatenate(label, " is not a class because access_flag ACC_MODULE is set")};
  }
  return {};
}

Status FormatChecker::checkClassFlags(uint16_t flags) const {
  const bool isInterface = hasAny(flags, kAccInterface);
  const uint16_t forbidden = isInterface ? kAccSuper | kAccEnum : kAccAnnotation;
  if (hasAll(flags, kAccAbstract | kAccFinal) || (isInterface && !hasAny(flags, kAccAbstract)) ||
      (file_.majorVersion >= 49 && hasAny(flags, forbidden))) {
    return formatError("Illegal class modifiers in class ", label_, ": ", hexadecimal(flags));
  }
  return {};
}

Status FormatChecker::checkField(const Member& field) const {
  bool isLegal = hasClearVisibility(field.flags) && !hasAll(field.flags, kAccFinal | kAccVolatile);
  if (isInterface()) {
    isLegal = isLegal && hasAll(field.flags, kAccPublic | kAccStatic | kAccFinal) &&
              !hasAny(field.flags, kAccTransient | (file_.majorVersion >= 49 ? kAccEnum : 0));
  }
  if (!isLegal) {
    return formatError("Illegal field modifiers in class ", label_, ": ", hexadecimal(field.flags));
  }
  RETURN_IF_ERROR(checkFieldText(field.name, field.descriptor));
  return checkAttributes(field.attributes, {kInField, &field});
}

Status FormatChecker::checkMethod(const Member& method) const {
  RETURN_IF_ERROR(checkMethodText(method.name, method.descriptor));
  const bool isStatic = hasAny(method.flags, kAccStatic);
  if (method.name == "<clinit>") {
    if (!isStatic) {
      return malformed("Method <clinit> is not static");
    }
  } else if (!hasLegalFlags(method)) {
    return formatError("Method ", method.name, " in class ", label_,
                       " has illegal modifiers: ", hexadecimal(method.flags));
  }
  if (isInterface() && method.name == "<init>") {
    return formatError("Interface cannot have a method named <init>, class file ", label_);
  }
  if (parameterSlots(method.descriptor) + (isStatic ? 0 : 1) > kMostArgumentSlots) {
    return malformed("Too many arguments in method signature");
  }
  RETURN_IF_ERROR(checkAttributes(method.attributes, {kInMethod, &method}));
  if (!hasAny(method.flags, kAccNative | kAccAbstract) && !method.attributes.find(pool_, "Code")) {
    return malformed("Absent Code attribute in method that is not native or abstract");
  }
  return {};
}

bool FormatChecker::hasLegalFlags(const Member& method) const {
  const uint16_t flags = method.flags;
  const uint16_t version = file_.majorVersion;
  if (isInterface() && version < 49) {
    return hasAll(flags, kAccPublic | kAccAbstract) && !hasAny(flags, kAccStatic | kAccFinal | kAccNative);
  }
  uint32_t forbidden = 0;
  if (hasAny(flags, kAccAbstract)) {
    forbidden |= kAccPrivate | kAccStatic | kAccFinal | kAccNative;
    forbidden |= version >= 49 ? kAccSynchronized : 0;
    forbidden |= version >= 49 && version < 61 ? kAccStrict : 0;
  }
  if (isInterface()) {
    forbidden |= kAccFinal | kAccSynchronized | kAccNative;
    if (!hasAny(flags, kAccPublic | kAccPrivate) || (version < 52 && !hasAny(flags, kAccAbstract))) {
      return false;
    }
  } else if (method.name == "<init>") {
    forbidden |= kAccStatic | kAccFinal | kAccSynchronized | kAccNative | kAccAbstract;
    forbidden |= version >= 49 ? kAccBridge : 0;
  }
  return hasClearVisibility(flags) && !hasAny(flags, forbidden);
}

Status FormatChecker::checkDistinct(const std::vector<Member>& members, std::string_view kind) const {
  std::vector<std::pair<std::string_view, std::string_view>> keys;
  keys.reserve(members.size());
  for (const Member& member : members) {
    keys.emplace_back(member.name, member.descriptor);
  }
  if (const auto* duplicate = findDuplicate(keys)) {
    return malformed("Duplicate ", kind, " name \"", duplicate->first, "\" with signature \"",
                     duplicate->second, "\"");
  }
  return {};
}

Status FormatChecker::checkFieldText(std::string_view name, std::string_view descriptor) const {
  if (!isValidFieldName(name, rules_)) {
    return illegalName("field", name);
  }
  return isValidFieldDescriptor(descriptor, rules_) ? Status() : illegalSignature("Field", name, descriptor);
}

Status FormatChecker::checkMethodText(std::string_view name, std::string_view descriptor) const {
  if (!isValidMethodName(name, rules_)) {
    return illegalName("method", name);
  }
  if (!isValidMethodDescriptor(descriptor, rules_) || (name[0] == '<' && !descriptor.ends_with('V')) ||
      (name == "<clinit>" && file_.majorVersion >= 51 && descriptor != "()V")) {
    return illegalSignature("Method", name, descriptor);
  }
  return {};
}

Error FormatChecker::illegalName(std::string_view kind, std::string_view name) const {
  return formatError("Illegal ", kind, " name \"", name, "\" in class ", label_);
}

Error FormatChecker::illegalSignature(std::string_view kind, std::string_view name,
                                      std::string_view descriptor) const {
  return formatError(kind, " \"", name, "\" in class ", label_, " has illegal signature \"", descriptor,
                     "\"");
}

}  // namespace nib::classfile
