// The format checks on attributes (JVMS 4.7).
#include <tuple>

#include "classfile/format_checks.h"

namespace nib::classfile {
namespace {

constexpr uint32_t kLongestCode = 65535;

// JVMS table 4.4-C
bool isLoadable(const ConstantPool& pool, uint16_t index) {
  const Tag tag = index < pool.count() ? pool.tag(index) : Tag::kUnusable;
  return (tag >= Tag::kInteger && tag <= Tag::kString) || (tag >= Tag::kMethodHandle && tag <= Tag::kDynamic);
}

// JVMS table 4.7.2-A
Tag tagOfConstantValue(std::string_view descriptor) {
  switch (descriptor[0]) {
    case 'J':
      return Tag::kLong;
    case 'F':
      return Tag::kFloat;
    case 'D':
      return Tag::kDouble;
    case 'L':
    case '[':
      return Tag::kString;
    default:
      return Tag::kInteger;
  }
}

// What identifies an entry of a local variable table: start, length, name and slot.
using VariableKey = std::tuple<uint16_t, uint16_t, uint16_t, uint16_t>;

std::vector<VariableKey> variableKeys(const ConstantPool& pool, const Code& code, std::string_view table) {
  std::vector<VariableKey> keys;
  for (const Attribute attribute : code.attributes) {
    if (pool.utf8(attribute.nameIndex) == table) {
      for (const uint8_t* entry = attribute.bytes.data() + 2; entry < attribute.end(); entry += 10) {
        keys.emplace_back(readU2(entry), readU2(entry + 2), readU2(entry + 4), readU2(entry + 8));
      }
    }
  }
  return keys;
}

}  // namespace

struct FormatChecker::AttributeRule {
  enum Count : uint8_t { kAtMostOne, kAnyNumber };

  std::string_view name;
  uint8_t places;
  Count count;
  Status (FormatChecker::*check)(Reader&, std::string_view, const AttributeSite&) const;  // null for none

  static constexpr uint8_t kOnDeclarations = kInClass | kInField | kInMethod;
  static constexpr uint8_t kOnTyped = kOnDeclarations | kInRecordComponent;
};

// The commonest come first.
constexpr FormatChecker::AttributeRule FormatChecker::kAttributeRules[] = {
    {"Code", kInMethod, AttributeRule::kAtMostOne, &FormatChecker::checkCode},
    {"LineNumberTable", kInCode, AttributeRule::kAnyNumber, &FormatChecker::checkLineNumbers},
    {"LocalVariableTable", kInCode, AttributeRule::kAnyNumber, &FormatChecker::checkLocalVariables},
    {"StackMapTable", kInCode, AttributeRule::kAtMostOne, nullptr},
    {"LocalVariableTypeTable", kInCode, AttributeRule::kAnyNumber, &FormatChecker::checkLocalVariables},
    {"Signature", AttributeRule::kOnTyped, AttributeRule::kAtMostOne, &FormatChecker::checkTextIndex},
    {"Exceptions", kInMethod, AttributeRule::kAnyNumber, &FormatChecker::checkClassList},
    {"ConstantValue", kInField, AttributeRule::kAnyNumber, &FormatChecker::checkConstantValue},
    {"MethodParameters", kInMethod, AttributeRule::kAtMostOne, &FormatChecker::checkMethodParameters},
    {"SourceFile", kInClass, AttributeRule::kAtMostOne, &FormatChecker::checkTextIndex},
    {"SourceDebugExtension", kInClass, AttributeRule::kAtMostOne, nullptr},
    {"InnerClasses", kInClass, AttributeRule::kAtMostOne, &FormatChecker::checkInnerClasses},
    {"EnclosingMethod", kInClass, AttributeRule::kAtMostOne, &FormatChecker::checkEnclosingMethod},
    {"BootstrapMethods", kInClass, AttributeRule::kAtMostOne, &FormatChecker::checkBootstrapMethods},
    {"NestHost", kInClass, AttributeRule::kAtMostOne, &FormatChecker::checkClassIndex},
    {"NestMembers", kInClass, AttributeRule::kAtMostOne, &FormatChecker::checkClassList},
    {"PermittedSubclasses", kInClass, AttributeRule::kAtMostOne, &FormatChecker::checkClassList},
    {"Record", kInClass, AttributeRule::kAtMostOne, &FormatChecker::checkRecord},
    {"Synthetic", AttributeRule::kOnDeclarations, AttributeRule::kAnyNumber, &FormatChecker::checkEmpty},
    {"Deprecated", AttributeRule::kOnDeclarations, AttributeRule::kAnyNumber, &FormatChecker::checkEmpty},
    {"RuntimeVisibleAnnotations", AttributeRule::kOnTyped, AttributeRule::kAtMostOne, nullptr},
    {"RuntimeInvisibleAnnotations", AttributeRule::kOnTyped, AttributeRule::kAtMostOne, nullptr},
    {"RuntimeVisibleTypeAnnotations", AttributeRule::kOnTyped, AttributeRule::kAtMostOne, nullptr},
    {"RuntimeInvisibleTypeAnnotations", AttributeRule::kOnTyped, AttributeRule::kAtMostOne, nullptr},
    {"RuntimeVisibleParameterAnnotations", kInMethod, AttributeRule::kAtMostOne, nullptr},
    {"RuntimeInvisibleParameterAnnotations", kInMethod, AttributeRule::kAtMostOne, nullptr},
    {"AnnotationDefault", kInMethod, AttributeRule::kAtMostOne, nullptr},
};

Status FormatChecker::checkAttributes(Attributes attributes, const AttributeSite& site) const {
  uint32_t seen = 0;  // a bit for each rule
  static_assert(std::size(kAttributeRules) <= 32);
  for (const Attribute attribute : attributes) {
    if (!pool_.has(attribute.nameIndex, Tag::kUtf8)) {
      return malformed("Invalid attribute name at ", attribute.nameIndex);
    }
    const std::string_view name = pool_.utf8(attribute.nameIndex);
    const AttributeRule* rule = std::ranges::find(kAttributeRules, name, &AttributeRule::name);
    if (rule == std::end(kAttributeRules) || (rule->places & site.place) == 0 ||
        (file_.majorVersion < kNewestVersion && file_.majorVersion < firstVersionOfAttribute(name))) {
      continue;
    }
    const uint32_t bit = 1U << (rule - kAttributeRules);
    if ((seen & bit) != 0 && rule->count == AttributeRule::kAtMostOne) {
      return malformed("Multiple ", name, " attributes");
    }
    seen |= bit;
    if (rule->check == nullptr) {
      continue;
    }
    Reader body(attribute.bytes);
    const Status status = (this->*rule->check)(body, name, site);
    if (body.truncated() || (status && !body.atEnd())) {
      return malformed("Wrong ", name, " attribute length ", attribute.bytes.size());
    }
    RETURN_IF_ERROR(status);
  }
  return {};
}

Status FormatChecker::checkAcrossClassAttributes() const {
  const auto find = [this](std::string_view name) { return file_.attributes.find(pool_, name); };
  if (find("NestHost") && find("NestMembers")) {
    return malformed("Conflicting NestHost and NestMembers attributes");
  }
  if ((file_.flags & kAccFinal) != 0 && find("PermittedSubclasses")) {
    return formatError("PermittedSubclasses attribute in final class file ", label_);
  }
  const std::optional<Bytes> bootstraps = find("BootstrapMethods");
  for (uint32_t index = 1; index < pool_.count(); ++index) {
    if (pool_.tag(index) != Tag::kDynamic && pool_.tag(index) != Tag::kInvokeDynamic) {
      continue;
    }
    if (!bootstraps) {
      return malformed("Missing BootstrapMethods attribute");
    }
    if (pool_.firstIndex(index) >= readU2(bootstraps->data())) {
      return malformed("Short length on BootstrapMethods");
    }
  }
  return {};
}

// JVMS 4.7.2: that of an instance field is ignored.
Status FormatChecker::checkConstantValue(Reader& body, std::string_view name,
                                         const AttributeSite& site) const {
  const Member& field = *site.member;
  if ((field.flags & kAccStatic) == 0) {
    body.skip(body.remaining());
    return {};
  }
  if (const auto first = field.attributes.find(pool_, name); first && first->data() != body.position()) {
    return malformed("Duplicate ConstantValue attribute");
  }
  const uint16_t index = body.u2();
  if (index == 0 || index >= pool_.count()) {
    return malformed("Bad initial value index ", index, " in ConstantValue attribute");
  }
  const Tag expected = tagOfConstantValue(field.descriptor);
  if (expected == Tag::kString &&
      (pool_.tag(index) != expected || field.descriptor != "Ljava/lang/String;")) {
    return malformed("Bad string initial value");
  }
  return pool_.tag(index) == expected ? Status() : malformed("Inconsistent constant value type");
}

Status FormatChecker::checkCode(Reader& body, std::string_view /*name*/, const AttributeSite& site) const {
  const Member& method = *site.member;
  if ((method.flags & (kAccNative | kAccAbstract)) != 0) {
    return malformed("Code attribute in native or abstract methods");
  }
  const Bytes whole(body.position(), body.remaining());
  body.skip(4);
  const uint32_t length = body.u4();
  if (length == 0 || length > kLongestCode) {
    return malformed("Invalid method Code length ", length);
  }
  body.skip(length);
  body.skip(size_t{8} * body.u2());
  Attributes::take(body);
  if (body.truncated()) {
    return {};
  }
  const Code code = Code::decode(whole);
  if (parameterSlots(method.descriptor) + ((method.flags & kAccStatic) != 0 ? 0 : 1) > code.maxLocals) {
    return malformed("Arguments can't fit into locals");
  }
  for (size_t position = 0; position < code.handlerCount; ++position) {
    const ExceptionHandler handler = code.handler(position);
    if (handler.start >= handler.end || handler.end > length) {
      return malformed("Illegal exception table range");
    }
    if (handler.target >= length) {
      return malformed("Illegal exception table handler");
    }
    if (handler.catchType != 0 && !pool_.has(handler.catchType, Tag::kClass)) {
      return malformed("Catch type in exception table has bad constant type");
    }
  }
  RETURN_IF_ERROR(checkAttributes(code.attributes, {kInCode, &method, &code}));
  return checkAcrossLocalVariables(code);
}

Status FormatChecker::checkLineNumbers(Reader& body, std::string_view /*name*/,
                                       const AttributeSite& site) const {
  for (uint32_t left = body.u2(); left > 0 && !body.truncated(); --left) {
    if (body.u2() >= site.code->bytecode.size()) {
      return malformed("Invalid pc in LineNumberTable");
    }
    body.skip(2);
  }
  return {};
}

Status FormatChecker::checkLocalVariables(Reader& body, std::string_view name,
                                          const AttributeSite& site) const {
  for (uint32_t left = body.u2(); left > 0; --left) {
    const uint32_t start = body.u2();
    const uint32_t length = body.u2();
    const uint16_t nameIndex = body.u2();
    const uint16_t typeIndex = body.u2();
    const uint32_t slot = body.u2();
    if (start >= site.code->bytecode.size()) {
      return malformed("Invalid pc ", start, " in ", name);
    }
    if (start + length > site.code->bytecode.size()) {
      return malformed("Invalid length ", length, " in ", name);
    }
    RETURN_IF_ERROR(checkIndex(nameIndex, Tag::kUtf8, name));
    RETURN_IF_ERROR(checkIndex(typeIndex, Tag::kUtf8, name));
    // The other table has generic signatures, which only reflection reads.
    const std::string_view descriptor = name == "LocalVariableTable" ? pool_.utf8(typeIndex) : "I";
    RETURN_IF_ERROR(checkFieldText(pool_.utf8(nameIndex), descriptor));
    if (slot + slotCount(descriptor[0]) > site.code->maxLocals) {
      return malformed("Invalid index ", slot, " in ", name);
    }
  }
  return {};
}

Status FormatChecker::checkAcrossLocalVariables(const Code& code) const {
  std::vector<VariableKey> variables = variableKeys(pool_, code, "LocalVariableTable");
  if (variables.empty() || file_.majorVersion < 49) {
    return {};
  }
  const auto nameOf = [this](const VariableKey& key) { return pool_.utf8(std::get<2>(key)); };
  if (const VariableKey* duplicate = findDuplicate(variables)) {
    return malformed("Duplicated LocalVariableTable attribute entry for '", nameOf(*duplicate), "'");
  }
  std::vector<VariableKey> generic = variableKeys(pool_, code, "LocalVariableTypeTable");
  if (const VariableKey* duplicate = findDuplicate(generic)) {
    return malformed("Duplicated LocalVariableTypeTable attribute entry for '", nameOf(*duplicate), "'");
  }
  for (const VariableKey& key : generic) {
    if (!std::ranges::binary_search(variables, key)) {
      return malformed("LVTT entry for '", nameOf(key), "' does not match any LVT entry");
    }
  }
  return {};
}

Status FormatChecker::checkInnerClasses(Reader& body, std::string_view name,
                                        const AttributeSite& /*site*/) const {
  std::vector<uint64_t> entries;
  for (uint32_t left = body.u2(); left > 0; --left) {
    const Bytes bytes = body.take(8);
    if (bytes.empty()) {
      return {};
    }
    const InnerClass entry = InnerClass::at(bytes.data());
    RETURN_IF_ERROR(checkIndex(entry.innerIndex, Tag::kClass, name));
    RETURN_IF_ERROR(checkOptionalIndex(entry.outerIndex, Tag::kClass, name));
    RETURN_IF_ERROR(checkOptionalIndex(entry.nameIndex, Tag::kUtf8, name));
    if (entry.outerIndex != 0 && pool_.className(entry.outerIndex).starts_with('[')) {
      return malformed("Outer class is an array class in InnerClasses attribute");
    }
    if (entry.innerIndex == entry.outerIndex) {
      return malformed("Class is both outer and inner class");
    }
    RETURN_IF_ERROR(checkIsNoModule(file_, entry.flags, label_));
    const bool impliesAbstract = (entry.flags & kAccInterface) != 0 && file_.majorVersion < 50;
    RETURN_IF_ERROR(checkClassFlags(entry.flags | (impliesAbstract ? kAccAbstract : 0)));
    entries.push_back(readU8(bytes.data()));
  }
  if (file_.majorVersion < 49) {
    body.skip(body.remaining());
  } else if (findDuplicate(entries) != nullptr) {
    return malformed("Duplicate entry in InnerClasses attribute");
  }
  return {};
}

Status FormatChecker::checkEnclosingMethod(Reader& body, std::string_view name,
                                           const AttributeSite& /*site*/) const {
  RETURN_IF_ERROR(checkIndex(body.u2(), Tag::kClass, name));
  return checkOptionalIndex(body.u2(), Tag::kNameAndType, name);
}

Status FormatChecker::checkBootstrapMethods(Reader& body, std::string_view name,
                                            const AttributeSite& /*site*/) const {
  for (uint32_t left = body.u2(); left > 0; --left) {
    RETURN_IF_ERROR(checkIndex(body.u2(), Tag::kMethodHandle, name));
    for (uint32_t arguments = body.u2(); arguments > 0; --arguments) {
      if (const uint16_t index = body.u2(); !isLoadable(pool_, index)) {
        return malformed("argument_index ", index, " has bad constant type");
      }
    }
  }
  return {};
}

Status FormatChecker::checkRecord(Reader& body, std::string_view name, const AttributeSite& /*site*/) const {
  for (uint32_t left = body.u2(); left > 0; --left) {
    const uint16_t nameIndex = body.u2();
    const uint16_t descriptorIndex = body.u2();
    const Attributes attributes = Attributes::take(body);
    if (body.truncated()) {
      return {};
    }
    RETURN_IF_ERROR(checkIndex(nameIndex, Tag::kUtf8, name));
    RETURN_IF_ERROR(checkIndex(descriptorIndex, Tag::kUtf8, name));
    RETURN_IF_ERROR(checkFieldText(pool_.utf8(nameIndex), pool_.utf8(descriptorIndex)));
    RETURN_IF_ERROR(checkAttributes(attributes, {kInRecordComponent}));
  }
  return {};
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): the rules point to members.
Status FormatChecker::checkMethodParameters(Reader& body, std::string_view /*name*/,
                                            const AttributeSite& /*site*/) const {
  body.skip(size_t{4} * body.u1());
  return {};
}

Status FormatChecker::checkClassList(Reader& body, std::string_view name, const AttributeSite& site) const {
  for (uint32_t left = body.u2(); left > 0; --left) {
    RETURN_IF_ERROR(checkClassIndex(body, name, site));
  }
  return {};
}

Status FormatChecker::checkClassIndex(Reader& body, std::string_view name,
                                      const AttributeSite& /*site*/) const {
  return checkIndex(body.u2(), Tag::kClass, name);
}

Status FormatChecker::checkTextIndex(Reader& body, std::string_view name,
                                     const AttributeSite& /*site*/) const {
  return checkIndex(body.u2(), Tag::kUtf8, name);
}

Status FormatChecker::checkEmpty(Reader& body, std::string_view name, const AttributeSite& /*site*/) const {
  return body.atEnd() ? Status() : malformed("Invalid ", name, " attribute length ", body.remaining());
}

Status FormatChecker::checkIndex(uint16_t index, Tag expected, std::string_view attribute) const {
  if (!pool_.has(index, expected)) {
    return malformed("Invalid constant pool index ", index, " in ", attribute, " attribute");
  }
  return {};
}

Status FormatChecker::checkOptionalIndex(uint16_t index, Tag expected, std::string_view attribute) const {
  return index == 0 ? Status() : checkIndex(index, expected, attribute);
}

}  // namespace nib::classfile
