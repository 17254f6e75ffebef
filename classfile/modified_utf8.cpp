#include "classfile/modified_utf8.h"

#include <cstdint>

namespace nib::classfile {
namespace {

struct DecodedUnit {
  char16_t unit;
  uint8_t length;
};

// The unit that the text starts with. A byte that starts no sequence has length 1 and stands for itself.
DecodedUnit decodeUnit(std::string_view text) {
  const auto byte = [&](size_t position) { return static_cast<uint8_t>(text[position]); };
  const auto continues = [&](size_t position) {
    return position < text.size() && (byte(position) & 0xC0) == 0x80;
  };
  if ((byte(0) & 0xE0) == 0xC0 && continues(1)) {
    return {static_cast<char16_t>((byte(0) & 0x1F) << 6 | (byte(1) & 0x3F)), 2};
  }
  if ((byte(0) & 0xF0) == 0xE0 && continues(1) && continues(2)) {
    return {static_cast<char16_t>((byte(0) & 0x0F) << 12 | (byte(1) & 0x3F) << 6 | (byte(2) & 0x3F)), 3};
  }
  return {byte(0), 1};
}

uint8_t encodedLength(char16_t unit) {
  if (unit != 0 && unit < 0x80) {
    return 1;
  }
  return unit < 0x800 ? 2 : 3;
}

char continuationByte(uint32_t bits) { return static_cast<char>(0x80 | (bits & 0x3F)); }

}  // namespace

bool isAscii(std::string_view text) {
  uint8_t seen = 0;
  for (const char byte : text) {
    seen |= static_cast<uint8_t>(byte);
  }
  return seen < 0x80;
}

bool isValidModifiedUtf8(std::string_view text, bool allowOverlong) {
  while (!text.empty()) {
    if (static_cast<int8_t>(text[0]) > 0) [[likely]] {
      text.remove_prefix(1);
      continue;
    }
    const auto [unit, length] = decodeUnit(text);
    if (length == 1 || (length != encodedLength(unit) && !allowOverlong)) {
      return false;
    }
    text.remove_prefix(length);
  }
  return true;
}

std::u16string decodeModifiedUtf8(std::string_view text) {
  std::u16string units;
  units.reserve(text.size());
  while (!text.empty()) {
    const auto [unit, length] = decodeUnit(text);
    units.push_back(unit);
    text.remove_prefix(length);
  }
  return units;
}

void appendModifiedUtf8(std::string& text, char16_t unit) {
  switch (encodedLength(unit)) {
    case 1:
      text.push_back(static_cast<char>(unit));
      break;
    case 2:
      text += {static_cast<char>(0xC0 | unit >> 6), continuationByte(unit)};
      break;
    default:
      text += {static_cast<char>(0xE0 | unit >> 12), continuationByte(unit >> 6), continuationByte(unit)};
  }
}

std::string encodeModifiedUtf8(std::u16string_view units) {
  std::string text;
  text.reserve(units.size());
  for (const char16_t unit : units) {
    appendModifiedUtf8(text, unit);
  }
  return text;
}

std::string toStandardUtf8(std::string_view modified) {
  if (isAscii(modified)) {
    return std::string(modified);
  }
  const std::u16string units = decodeModifiedUtf8(modified);
  std::string text;
  for (size_t index = 0; index < units.size(); ++index) {
    const char16_t unit = units[index];
    if ((unit & 0xFC00) == 0xD800 && (units[index + 1] & 0xFC00) == 0xDC00) {
      const uint32_t point = 0x10000 + ((unit & 0x3FF) << 10 | (units[++index] & 0x3FF));
      text += {static_cast<char>(0xF0 | point >> 18), continuationByte(point >> 12),
               continuationByte(point >> 6), continuationByte(point)};
    } else if (unit == 0) {
      text.push_back('\0');
    } else {
      appendModifiedUtf8(text, unit);
    }
  }
  return text;
}

}  // namespace nib::classfile
