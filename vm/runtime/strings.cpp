#include "vm/runtime/strings.h"

#include <algorithm>

#include "classfile/modified_utf8.h"
#include "vm/runtime/arrays.h"

namespace nib {
namespace {

constexpr char16_t kReplacement = 0xfffd;

NIB_IMAGE_STATE InstanceField<Ref> bytesOfString{"java/lang/String", "value"};
NIB_IMAGE_STATE InstanceField<int8_t> coderOfString{"java/lang/String", "coder"};

Result<Ref> wrapInString(const Handle& bytes, bool isLatin1) {
  const Ref string = TRY(heap::newInstance(known::stringClass));
  bytesOfString.set(string, bytes);
  coderOfString.set(string, isLatin1 ? 0 : 1);
  return string;
}

// Takes one character off the front.
char32_t takeCodePoint(std::string_view& text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  const auto length = static_cast<size_t>(std::countl_one(lead));
  const auto continues = [](char byte) { return (byte & 0xc0) == 0x80; };
  if (length < 2 || length > 4 || length > text.size() ||
      !std::ranges::all_of(text.substr(1, length - 1), continues)) {
    text.remove_prefix(1);
    return length == 0 ? lead : kReplacement;
  }
  char32_t point = lead & (0x7f >> length);
  for (const char byte : text.substr(1, length - 1)) {
    point = point << 6 | (byte & 0x3f);
  }
  text.remove_prefix(length);
  return point <= 0x10ffff ? point : kReplacement;
}

void appendUtf8(std::string& text, char32_t point) {
  if (point < 0x80) {
    text += static_cast<char>(point);
    return;
  }
  const int trailing = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xff80 >> trailing | point >> (6 * trailing));
  for (int shift = 6 * (trailing - 1); shift >= 0; shift -= 6) {
    text += static_cast<char>(0x80 | (point >> shift & 0x3f));
  }
}

}  // namespace

StringView::StringView(Ref string)
    : bytes_(bytesOfString.get(string).elements<uint8_t>()), isLatin1_(coderOfString.get(string) == 0) {}

Result<Ref> newString(std::string_view text) {
  if (classfile::isAscii(text)) {
    const Ref bytes = TRY(heap::newArray(known::byteArrayClass, static_cast<int32_t>(text.size())));
    std::ranges::copy(text, bytes.elements<char>().begin());
    return wrapInString(bytes, true);
  }
  std::u16string units;
  while (!text.empty()) {
    const char32_t point = takeCodePoint(text);
    if (point > 0xffff) {
      units += static_cast<char16_t>(0xd800 + ((point - 0x10000) >> 10));
    }
    units += static_cast<char16_t>(point > 0xffff ? 0xdc00 + (point & 0x3ff) : point);
  }
  return newString(units);
}

Result<Ref> newString(std::u16string_view text) {
  const bool isLatin1 = std::ranges::all_of(text, [](char16_t unit) { return unit <= 0xff; });
  const auto size = static_cast<int32_t>(isLatin1 ? text.size() : text.size() * 2);
  const Ref bytes = TRY(heap::newArray(known::byteArrayClass, size));
  if (isLatin1) {
    std::ranges::copy(text, &bytes.at<uint8_t>(kArrayDataOffset));
  } else {
    std::ranges::copy(text, &bytes.at<char16_t>(kArrayDataOffset));
  }
  return wrapInString(bytes, isLatin1);
}

Result<Ref> newStringArray(std::span<const std::string> texts) {
  return newArrayOf(known::stringClass, texts, [](const std::string& text) { return newString(text); });
}

std::string toUtf8(Ref string) {
  const StringView view(string);
  std::string text;
  for (size_t index = 0; index < view.size(); ++index) {
    char32_t point = view[index];
    if ((point & 0xfc00) == 0xd800 && index + 1 < view.size() && (view[index + 1] & 0xfc00) == 0xdc00) {
      point = 0x10000 + ((point & 0x3ff) << 10 | (view[++index] & 0x3ff));
    } else if ((point & 0xf800) == 0xd800) {
      point = '?';
    }
    appendUtf8(text, point);
  }
  return text;
}

std::string toModifiedUtf8(Ref string) {
  const StringView view(string);
  std::string text;
  for (size_t index = 0; index < view.size(); ++index) {
    classfile::appendModifiedUtf8(text, view[index]);
  }
  return text;
}

}  // namespace nib
