// Names (JVMS 4.2) and descriptors (JVMS 4.3). Only the isValid functions accept malformed text.
#pragma once

#include <cstdint>
#include <string_view>

namespace nib::classfile {

inline constexpr size_t kMostDimensions = 255;
inline constexpr size_t kMostArgumentSlots = 255;

// The length of the field descriptor that `text` starts with.
inline size_t typeLength(std::string_view text) {
  size_t last = 0;
  while (text[last] == '[') {
    ++last;
  }
  return (text[last] == 'L' ? text.find(';', last) : last) + 1;
}

// A descriptor's first letter, with 'L' for arrays too.
inline char basicType(std::string_view descriptor) { return descriptor[0] == '[' ? 'L' : descriptor[0]; }

// The slots that a value takes, by its descriptor's first letter.
constexpr uint32_t slotCount(char type) {
  if (type == 'V') {
    return 0;
  }
  return type == 'J' || type == 'D' ? 2 : 1;
}

// The name that a Class constant has for a reference type: "Lp/C;" gives "p/C", and "[I" itself.
inline std::string_view classNameOf(std::string_view descriptor) {
  return descriptor[0] == 'L' ? descriptor.substr(1, descriptor.size() - 2) : descriptor;
}

// for (std::string_view type : Parameters("(I[JLp/C;)V")) visits "I", "[J" and "Lp/C;".
class Parameters {
 public:
  struct End {};

  explicit Parameters(std::string_view methodDescriptor) : rest_(methodDescriptor) { ++*this; }

  Parameters begin() const { return *this; }
  End end() const { return {}; }
  bool operator!=(End /*end*/) const { return length_ != 0; }
  std::string_view operator*() const { return {rest_.data(), length_}; }
  void operator++() {
    rest_.remove_prefix(length_);
    length_ = rest_[0] == ')' ? 0 : typeLength(rest_);
  }

  // The text from the current parameter on, or from ')' after the last.
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
  size_t length_ = 1;
};

uint32_t parameterCount(std::string_view methodDescriptor);
uint32_t parameterSlots(std::string_view methodDescriptor);  // without a receiver
std::string_view returnType(std::string_view methodDescriptor);

// Before version 49, names are Java identifiers; since then nearly anything goes.
enum class NameRules : uint8_t { kIdentifiers, kUnqualifiedNames };

bool isValidFieldName(std::string_view name, NameRules rules = NameRules::kUnqualifiedNames);
bool isValidMethodName(std::string_view name, NameRules rules = NameRules::kUnqualifiedNames);
bool isValidFieldDescriptor(std::string_view text, NameRules rules = NameRules::kUnqualifiedNames);
bool isValidMethodDescriptor(std::string_view text, NameRules rules = NameRules::kUnqualifiedNames);

// A binary name in internal form, or an array's descriptor.
bool isValidClassName(std::string_view name, NameRules rules = NameRules::kUnqualifiedNames);

}  // namespace nib::classfile
