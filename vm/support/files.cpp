#include "vm/support/files.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>

namespace nib {
namespace {

// Closes the descriptor, which is negative if the file could not be opened.
std::optional<std::string> readRestOfFile(int file, size_t limit) {
  if (file < 0) {
    return std::nullopt;
  }
  std::string bytes;
  std::array<char, 4096> buffer{};
  ssize_t count = 0;
  while (bytes.size() <= limit &&
         (count = TEMP_FAILURE_RETRY(read(file, buffer.data(), buffer.size()))) > 0) {
    bytes.append(buffer.data(), count);
  }
  const int reason = count < 0 ? errno : EFBIG;
  close(file);
  if (count != 0) {
    errno = reason;
    return std::nullopt;
  }
  return bytes;
}

}  // namespace

std::optional<std::string> readSmallFile(const std::string& path, size_t limit) {
  return readRestOfFile(open(path.c_str(), O_RDONLY | O_CLOEXEC), limit);
}

std::optional<std::string> readEndOfFile(const std::string& path, size_t count) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file >= 0) {
    lseek(file, -static_cast<off_t>(count), SEEK_END);  // A shorter file stays at its start.
  }
  return readRestOfFile(file, count);
}

std::vector<std::string> listDirectory(const std::string& path) {
  std::vector<std::string> names;
  if (DIR* directory = opendir(path.c_str())) {
    while (const dirent* entry = readdir(directory)) {
      if (const std::string_view name = entry->d_name; name != "." && name != "..") {
        names.emplace_back(name);
      }
    }
    closedir(directory);
  }
  return names;
}

std::string realPath(const std::string& path) {
  std::array<char, PATH_MAX> buffer{};
  return realpath(path.c_str(), buffer.data()) != nullptr ? buffer.data() : "";
}

bool isRegularFile(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

std::string temporaryDirectory() {
  const char* variable = std::getenv("TMPDIR");
  return variable != nullptr && *variable == '/' ? variable : "/tmp";
}

std::string parentDirectory(const std::string& path) {
  const size_t slash = path.rfind('/');
  return slash == std::string::npos ? "." : path.substr(0, slash);
}

std::vector<std::string> splitAt(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (size_t end = 0; (end = text.find(separator)) != std::string_view::npos; text.remove_prefix(end + 1)) {
    parts.emplace_back(text.substr(0, end));
  }
  parts.emplace_back(text);
  return parts;
}

}  // namespace nib
