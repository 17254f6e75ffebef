// The format checks of JVMS 4.8, which the parser runs on classes that it does not trust. Where HotSpot is
// stricter or more lenient than the specification they follow HotSpot, and so do the messages.
#pragma once

#include "classfile/descriptors.h"
#include "classfile/message.h"
#include "classfile/parser.h"

namespace nib::classfile {

// For the flags of the class, or of an entry of its InnerClasses.
Status checkIsNoModule(const ClassFile& file, uint16_t flags, std::string_view label);

class FormatChecker {
 public:
  // `label` is what messages call the class.
  FormatChecker(const ClassFile& file, std::string_view label)
      : file_(file),
        pool_(file.pool()),
        label_(label),
        rules_(file.majorVersion < 49 ? NameRules::kIdentifiers : NameRules::kUnqualifiedNames) {}

  // Needs only the version and the pool's offsets. Afterwards the pool's accessors are safe to use.
  Status checkPool() const;

  // Everything after the pool.
  Status checkClass() const;

 private:
  // Where an attribute stands.
  enum Place : uint8_t { kInClass = 1, kInField = 2, kInMethod = 4, kInCode = 8, kInRecordComponent = 16 };

  struct AttributeSite {
    Place place;
    const Member* member = nullptr;
    const Code* code = nullptr;
  };

  struct AttributeRule;
  static const AttributeRule kAttributeRules[];

  // pool_checks.cpp
  Status checkConstantLinks(uint32_t index) const;
  Status checkHandleLink(uint32_t index) const;
  Status checkConstantText(uint32_t index) const;
  Status checkReferenceText(uint32_t index) const;

  // format_checks.cpp
  Status checkClassFlags(uint16_t flags) const;
  Status checkField(const Member& field) const;
  Status checkMethod(const Member& method) const;
  bool hasLegalFlags(const Member& method) const;
  Status checkDistinct(const std::vector<Member>& members, std::string_view kind) const;
  Status checkFieldText(std::string_view name, std::string_view descriptor) const;
  Status checkMethodText(std::string_view name, std::string_view descriptor) const;
  Error illegalName(std::string_view kind, std::string_view name) const;
  Error illegalSignature(std::string_view kind, std::string_view name, std::string_view descriptor) const;

  // attribute_checks.cpp. A check that takes a Reader reads the whole body of one attribute.
  Status checkAttributes(Attributes attributes, const AttributeSite& site) const;
  Status checkAcrossClassAttributes() const;
  Status checkConstantValue(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkCode(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkLineNumbers(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkLocalVariables(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkAcrossLocalVariables(const Code& code) const;
  Status checkInnerClasses(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkEnclosingMethod(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkBootstrapMethods(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkRecord(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkMethodParameters(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkClassList(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkClassIndex(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkTextIndex(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkEmpty(Reader& body, std::string_view name, const AttributeSite& site) const;
  Status checkIndex(uint16_t index, Tag expected, std::string_view attribute) const;
  Status checkOptionalIndex(uint16_t index, Tag expected, std::string_view attribute) const;

  template <typename... Parts>
  static Error formatError(const Parts&... parts) {
    return {ErrorKind::kClassFormatError, concatenate(parts...)};
  }

  template <typename... Parts>
  Error malformed(const Parts&... parts) const {
    return formatError(parts..., " in class file ", label_);
  }

  bool isInterface() const { return (file_.flags & kAccInterface) != 0; }

  const ClassFile& file_;
  ConstantPool pool_;
  std::string_view label_;
  NameRules rules_;
};

// Sorts the items, and returns one that occurs twice, or null.
template <typename Item>
const Item* findDuplicate(std::vector<Item>& items) {
  std::sort(items.begin(), items.end());
  const auto duplicate = std::adjacent_find(items.begin(), items.end());
  return duplicate == items.end() ? nullptr : &*duplicate;
}

}  // namespace nib::classfile
