// Files that the VM reads for itself, outside any Java thread's I/O.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace nib {

// On failure errno has the reason, which is EFBIG for more than `limit` bytes.
std::optional<std::string> readSmallFile(const std::string& path, size_t limit = size_t{1} << 20);

// The last `count` bytes, or all if there are fewer. On failure errno has the reason.
std::optional<std::string> readEndOfFile(const std::string& path, size_t count);

// The names in a directory, in the file system's order and without "." and "..". None if it cannot be read.
std::vector<std::string> listDirectory(const std::string& path);

// Absolute, with links followed. Empty if there is no such file.
std::string realPath(const std::string& path);

bool isRegularFile(const std::string& path);

// TMPDIR, or else /tmp.
std::string temporaryDirectory();

// "/a/b/c" gives "/a/b".
std::string parentDirectory(const std::string& path);

// "a::b" gives "a", "" and "b".
std::vector<std::string> splitAt(std::string_view text, char separator);

}  // namespace nib
