// The format checks on the constant pool (JVMS 4.4).
#include "classfile/format_checks.h"
#include "classfile/modified_utf8.h"

namespace nib::classfile {
namespace {

// JVMS table 4.4-B
uint16_t firstVersionOfTag(Tag tag) {
  switch (tag) {
    case Tag::kMethodHandle:
    case Tag::kMethodType:
    case Tag::kInvokeDynamic:
      return 51;
    case Tag::kDynamic:
      return 55;
    default:
      return kOldestVersion;
  }
}

}  // namespace

// A constant's text can be read only when all links are known to be good, so there are two passes.
Status FormatChecker::checkPool() const {
  for (uint32_t index = 1; index < pool_.count(); ++index) {
    RETURN_IF_ERROR(checkConstantLinks(index));
  }
  for (uint32_t index = 1; index < pool_.count(); ++index) {
    RETURN_IF_ERROR(checkConstantText(index));
  }
  return {};
}

Status FormatChecker::checkConstantLinks(uint32_t index) const {
  const Tag tag = pool_.tag(index);
  if (file_.majorVersion < firstVersionOfTag(tag)) {
    return malformed("Class file version does not support constant tag ", static_cast<int>(tag));
  }
  const auto link = [this](uint16_t target, Tag expected) {
    return pool_.has(target, expected) ? Status() : malformed("Invalid constant pool index ", target);
  };
  switch (tag) {
    case Tag::kUtf8:
      if (!isValidModifiedUtf8(pool_.utf8(index), file_.majorVersion < 48)) {
        return malformed("Illegal UTF8 string in constant pool");
      }
      return {};
    case Tag::kClass:
    case Tag::kString:
    case Tag::kMethodType:
      return link(pool_.firstIndex(index), Tag::kUtf8);
    case Tag::kFieldRef:
    case Tag::kMethodRef:
    case Tag::kInterfaceMethodRef:
      RETURN_IF_ERROR(link(pool_.firstIndex(index), Tag::kClass));
      return link(pool_.secondIndex(index), Tag::kNameAndType);
    case Tag::kNameAndType:
      RETURN_IF_ERROR(link(pool_.firstIndex(index), Tag::kUtf8));
      return link(pool_.secondIndex(index), Tag::kUtf8);
    case Tag::kDynamic:
    case Tag::kInvokeDynamic:
      return link(pool_.secondIndex(index), Tag::kNameAndType);
    case Tag::kMethodHandle:
      return checkHandleLink(index);
    case Tag::kModule:
    case Tag::kPackage:
      return malformed("Unknown constant tag ", static_cast<int>(tag));
    default:
      return {};
  }
}

// JVMS 4.4.8
Status FormatChecker::checkHandleLink(uint32_t index) const {
  const MethodHandleRef handle = pool_.methodHandle(index);
  const auto require = [&](bool holds, std::string_view what) {
    return holds ? Status()
                 : formatError("Invalid constant pool index ", handle.memberIndex, " in class file ", label_,
                               " (not ", what, ")");
  };
  const bool isMethod = pool_.has(handle.memberIndex, Tag::kMethodRef);
  const bool isInterfaceMethod = pool_.has(handle.memberIndex, Tag::kInterfaceMethodRef);
  switch (handle.kind) {
    case HandleKind::kGetField:
    case HandleKind::kGetStatic:
    case HandleKind::kPutField:
    case HandleKind::kPutStatic:
      return require(pool_.has(handle.memberIndex, Tag::kFieldRef), "a field");
    case HandleKind::kInvokeVirtual:
    case HandleKind::kNewInvokeSpecial:
      return require(isMethod, "a method");
    case HandleKind::kInvokeStatic:
    case HandleKind::kInvokeSpecial:
      return require(isMethod || (isInterfaceMethod && file_.majorVersion >= 52), "a method");
    case HandleKind::kInvokeInterface:
      return require(isInterfaceMethod, "an interface method");
  }
  return malformed("Bad method handle kind at constant pool index ", index);
}

Status FormatChecker::checkConstantText(uint32_t index) const {
  switch (pool_.tag(index)) {
    case Tag::kClass:
      if (!isValidClassName(pool_.className(index), rules_)) {
        return malformed("Illegal class name \"", pool_.className(index), "\"");
      }
      return {};
    case Tag::kNameAndType: {
      const auto [name, descriptor] = pool_.nameAndType(index);
      return descriptor.starts_with('(') ? checkMethodText(name, descriptor)
                                         : checkFieldText(name, descriptor);
    }
    case Tag::kMethodType:
      if (!isValidMethodDescriptor(pool_.methodType(index), rules_)) {
        return illegalSignature("Method", "", pool_.methodType(index));
      }
      return {};
    case Tag::kMethodHandle: {
      const auto [kind, memberIndex] = pool_.methodHandle(index);
      const bool constructs = kind == HandleKind::kNewInvokeSpecial;
      if (kind >= HandleKind::kInvokeVirtual &&
          constructs != (pool_.memberRef(memberIndex).name == "<init>")) {
        return malformed("Bad ", constructs ? "constructor" : "method", " name at constant pool index ",
                         pool_.firstIndex(pool_.secondIndex(memberIndex)));
      }
      return {};
    }
    case Tag::kFieldRef:
    case Tag::kMethodRef:
    case Tag::kInterfaceMethodRef:
    case Tag::kDynamic:
    case Tag::kInvokeDynamic:
      return checkReferenceText(index);
    default:
      return {};
  }
}

// The NameAndType is checked in its own right; what is left is whether it is of the right kind.
Status FormatChecker::checkReferenceText(uint32_t index) const {
  const Tag tag = pool_.tag(index);
  const auto [name, descriptor] = pool_.nameAndType(pool_.secondIndex(index));
  const bool isField = tag == Tag::kFieldRef || tag == Tag::kDynamic;
  if (isField == descriptor.starts_with('(')) {
    return illegalSignature(isField ? "Field" : "Method", name, descriptor);
  }
  if (tag == Tag::kMethodRef && name == "<clinit>") {
    return malformed("Bad method name at constant pool index ", pool_.firstIndex(pool_.secondIndex(index)));
  }
  return {};
}

}  // namespace nib::classfile
