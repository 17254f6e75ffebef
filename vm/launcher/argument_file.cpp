#include "vm/launcher/argument_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "vm/support/address_space.h"
#include "vm/support/files.h"

namespace nib {
namespace {

constexpr size_t kLargestArgumentFile = 64 * kMiB;
constexpr std::string_view kWhiteSpace = " \t\f\r\n";
constexpr std::string_view kLineEnds = "\r\n";

bool isAmong(char character, std::string_view set) { return set.find(character) != std::string_view::npos; }

void skipWhiteSpace(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(kWhiteSpace), text.size()));
}

char takeCharacter(std::string_view& text) {
  const char character = text.front();
  text.remove_prefix(1);
  return character;
}

// Reads up to the closing quote, or to the end of the line.
void takeQuoted(std::string_view& text, char quote, std::string& argument) {
  while (!text.empty() && !isAmong(text.front(), kLineEnds)) {
    const char character = takeCharacter(text);
    if (character == quote) {
      return;
    }
    if (character != '\\') {
      argument += character;
    } else if (text.empty() || isAmong(text.front(), kLineEnds)) {
      skipWhiteSpace(text);
    } else {
      const char escaped = takeCharacter(text);
      const size_t control = std::string_view("nrtf").find(escaped);
      argument += control == std::string_view::npos ? escaped : "\n\r\t\f"[control];
    }
  }
}

void appendUtf8(std::string& text, char32_t codePoint) {
  const int trailing = codePoint < 0x80 ? 0 : codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
  text += static_cast<char>((trailing == 0 ? 0 : 0xff80 >> trailing) | codePoint >> (6 * trailing));
  for (int index = trailing - 1; index >= 0; --index) {
    text += static_cast<char>(0x80 | (codePoint >> (6 * index) & 0x3f));
  }
}

// The bytes start with a byte-order mark, as Windows PowerShell writes them.
Problem decodeUtf16(std::string_view bytes, std::string& text) {
  const size_t high = bytes.front() == '\xfe' ? 0 : 1;
  const auto unitAt = [&](size_t offset) -> char32_t {
    return static_cast<uint8_t>(bytes[offset + high]) << 8 | static_cast<uint8_t>(bytes[offset + 1 - high]);
  };
  if (bytes.size() % 2 != 0) {
    return {"it starts as UTF-16, but ends in the middle of a character"};
  }
  for (size_t offset = 2; offset < bytes.size(); offset += 2) {
    char32_t codePoint = unitAt(offset);
    if (codePoint >> 10 == 0x36 && offset + 2 < bytes.size() && unitAt(offset + 2) >> 10 == 0x37) {
      offset += 2;
      codePoint = 0x10000 + ((codePoint & 0x3ff) << 10 | (unitAt(offset) & 0x3ff));
    } else if (codePoint >> 11 == 0x1b) {
      return {fmt::format("it starts as UTF-16, but has half a character at byte {}", offset)};
    }
    appendUtf8(text, codePoint);
  }
  return {};
}

}  // namespace

Problem splitArgumentFile(std::string_view bytes, std::vector<std::string>& arguments) {
  std::string decoded;
  std::string_view text = bytes;
  if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) {
    if (Problem problem = decodeUtf16(bytes, decoded)) {
      return problem;
    }
    text = decoded;
  } else if (bytes.starts_with("\xef\xbb\xbf")) {
    text.remove_prefix(3);
  }
  if (isAmong('\0', text)) {
    return {"it holds a zero byte; save it as UTF-8 text"};
  }
  for (skipWhiteSpace(text); !text.empty(); skipWhiteSpace(text)) {
    if (text.front() == '#') {
      text.remove_prefix(std::min(text.find_first_of(kLineEnds), text.size()));
      continue;
    }
    std::string& argument = arguments.emplace_back();
    while (!text.empty() && text.front() != '#' && !isAmong(text.front(), kWhiteSpace)) {
      if (const char character = takeCharacter(text); isAmong(character, "\"'")) {
        takeQuoted(text, character, argument);
      } else {
        argument += character;
      }
    }
  }
  return {};
}

Problem readArgumentFile(const std::string& path, std::vector<std::string>& arguments) {
  const std::optional<std::string> bytes = readSmallFile(path, kLargestArgumentFile);
  const Problem problem = bytes ? splitArgumentFile(*bytes, arguments)
                          : errno == EFBIG
                              ? Problem{fmt::format("it is over {} MiB", kLargestArgumentFile / kMiB)}
                              : Problem{std::strerror(errno)};
  return {problem ? fmt::format("cannot read the argument file {}: {}", path, problem.message) : ""};
}

Problem splitOptionVariable(std::string_view text, std::vector<std::string>& arguments) {
  for (skipWhiteSpace(text); !text.empty(); skipWhiteSpace(text)) {
    std::string& argument = arguments.emplace_back();
    while (!text.empty() && !isAmong(text.front(), kWhiteSpace)) {
      const char character = takeCharacter(text);
      if (!isAmong(character, "\"'")) {
        argument += character;
        continue;
      }
      const size_t closing = text.find(character);
      if (closing == std::string_view::npos) {
        return {"a quote is not closed"};
      }
      argument += text.substr(0, closing);
      text.remove_prefix(closing + 1);
    }
  }
  return {};
}

}  // namespace nib
