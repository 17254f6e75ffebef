// Files as text, and text as lines and words.

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace nib::runner {

using Words = std::vector<std::string>;

[[nodiscard]] std::optional<std::string> readFile(const std::string& path);
[[nodiscard]] bool writeFile(const std::string& path, std::string_view text);

// The lines without their LF or CRLF.
Words splitLines(std::string_view text);

// Undoes what an editor on Windows adds: a byte-order mark, and a CR before each LF.
std::string withoutWindowsMarks(std::string_view text);

// Splits at blanks, except between single or double quotes. Empty if a quote is left open.
std::optional<Words> splitWords(std::string_view text);

std::string join(const Words& words, std::string_view separator);
bool contains(const Words& words, std::string_view word);
void append(Words& words, const Words& more);

// A decimal number in the given range, with nothing around it.
std::optional<int> parseNumber(std::string_view text, int least, int most);

// Whether a line matches a POSIX extended regular expression. Empty if the expression is malformed.
std::optional<bool> anyLineMatches(const std::string& pattern, const Words& lines);

}  // namespace nib::runner
