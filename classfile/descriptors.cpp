#include "classfile/descriptors.h"

namespace nib::classfile {
namespace {

// Characters beyond ASCII all count as letters.
bool isIdentifier(std::string_view name, bool allowSlashes) {
  char previous = '\0';
  for (const char next : name) {
    const bool isLetter = (next >= 'a' && next <= 'z') || (next >= 'A' && next <= 'Z') || next == '_' ||
                          next == '$' || static_cast<uint8_t>(next) >= 0x80;
    const bool isInnerDigit = next >= '0' && next <= '9' && previous != '\0';
    if (!isLetter && !isInnerDigit && !(allowSlashes && next == '/' && previous != '/')) {
      return false;
    }
    previous = next;
  }
  return !name.empty();
}

// JVMS 4.2.1
bool isValidBinaryName(std::string_view name, NameRules rules) {
  if (rules == NameRules::kIdentifiers) {
    return isIdentifier(name, true);
  }
  char previous = '/';
  for (const char next : name) {
    if (next == '.' || next == ';' || next == '[' || (next == '/' && previous == '/')) {
      return false;
    }
    previous = next;
  }
  return previous != '/';
}

// As typeLength, but 0 if the text starts with no field descriptor.
size_t checkedTypeLength(std::string_view text, NameRules rules) {
  const size_t dimensions = text.find_first_not_of('[');
  if (dimensions > kMostDimensions) {
    return 0;
  }
  switch (text[dimensions]) {
    case 'B':
    case 'C':
    case 'D':
    case 'F':
    case 'I':
    case 'J':
    case 'S':
    case 'Z':
      return dimensions + 1;
    case 'L': {
      const size_t end = text.find(';', dimensions);
      const std::string_view name = text.substr(dimensions + 1, end - dimensions - 1);
      return end != std::string_view::npos && isValidBinaryName(name, rules) ? end + 1 : 0;
    }
    default:
      return 0;
  }
}

}  // namespace

uint32_t parameterCount(std::string_view methodDescriptor) {
  uint32_t count = 0;
  for ([[maybe_unused]] const std::string_view type : Parameters(methodDescriptor)) {
    ++count;
  }
  return count;
}

uint32_t parameterSlots(std::string_view methodDescriptor) {
  uint32_t slots = 0;
  for (const std::string_view type : Parameters(methodDescriptor)) {
    slots += slotCount(type[0]);
  }
  return slots;
}

// A class's name may hold a ')', so searching for one would not do.
std::string_view returnType(std::string_view methodDescriptor) {
  if (methodDescriptor.back() != ';' && methodDescriptor[methodDescriptor.size() - 2] == ')') {
    return methodDescriptor.substr(methodDescriptor.size() - 1);
  }
  Parameters parameters(methodDescriptor);
  while (parameters != Parameters::End{}) {
    ++parameters;
  }
  return parameters.rest().substr(1);
}

// JVMS 4.2.2
bool isValidFieldName(std::string_view name, NameRules rules) {
  if (rules == NameRules::kIdentifiers) {
    return isIdentifier(name, false);
  }
  for (const char next : name) {
    if (next == '.' || next == ';' || next == '[' || next == '/') {
      return false;
    }
  }
  return !name.empty();
}

bool isValidMethodName(std::string_view name, NameRules rules) {
  if (name.starts_with('<')) {
    return name == "<init>" || name == "<clinit>";
  }
  return isValidFieldName(name, rules) && name.find('<') == std::string_view::npos &&
         name.find('>') == std::string_view::npos;
}

bool isValidFieldDescriptor(std::string_view text, NameRules rules) {
  return !text.empty() && checkedTypeLength(text, rules) == text.size();
}

bool isValidMethodDescriptor(std::string_view text, NameRules rules) {
  if (!text.starts_with('(')) {
    return false;
  }
  text.remove_prefix(1);
  while (!text.starts_with(')')) {
    const size_t length = checkedTypeLength(text, rules);
    if (length == 0) {
      return false;
    }
    text.remove_prefix(length);
  }
  return text == ")V" || isValidFieldDescriptor(text.substr(1), rules);
}

bool isValidClassName(std::string_view name, NameRules rules) {
  return name.starts_with('[') ? isValidFieldDescriptor(name, rules) : isValidBinaryName(name, rules);
}

}  // namespace nib::classfile
