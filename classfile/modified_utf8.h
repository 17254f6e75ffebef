// Modified UTF-8 (JVMS 4.4.7): each UTF-16 unit takes one to three bytes, and U+0000 takes two.
#pragma once

#include <string>
#include <string_view>

namespace nib::classfile {

// Whether every byte is below 0x80, so that each is one character.
bool isAscii(std::string_view text);

// Class files before version 48 may spend more bytes on a character than it needs.
bool isValidModifiedUtf8(std::string_view text, bool allowOverlong = false);

// A byte that starts no well-formed sequence stands for the character of its own value.
std::u16string decodeModifiedUtf8(std::string_view text);

void appendModifiedUtf8(std::string& text, char16_t unit);
std::string encodeModifiedUtf8(std::u16string_view units);

// Standard UTF-8, as file names and jar entries have it. An unpaired surrogate keeps its three bytes.
std::string toStandardUtf8(std::string_view modified);

}  // namespace nib::classfile
