#include "classfile/directory.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "classfile/jar.h"
#include "classfile/message.h"

namespace nib::classfile {
namespace {

Error fileError(const std::string& path, int number) {
  const bool isMissing = number == ENOENT || number == ENOTDIR || number == ENAMETOOLONG;
  return {isMissing ? ErrorKind::kNotFound : ErrorKind::kIoError,
          concatenate(path, ": ", std::strerror(number))};
}

Result<std::vector<uint8_t>> readOpenFile(int descriptor, const std::string& path) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0) {
    return fileError(path, errno);
  }
  if (!S_ISREG(status.st_mode)) {
    return Error{ErrorKind::kNotFound, concatenate(path, " is not a regular file")};
  }
  if (static_cast<size_t>(status.st_size) > kLargestEntry) {
    return Error{ErrorKind::kIoError,
                 concatenate(path, " is larger than the limit of ", kLargestEntry >> 20, " MiB")};
  }
  std::vector<uint8_t> bytes(status.st_size);
  size_t filled = 0;
  while (filled < bytes.size()) {
    const ssize_t count = read(descriptor, &bytes[filled], bytes.size() - filled);
    if (count > 0) {
      filled += count;
    } else if (count == 0) {
      bytes.resize(filled);
    } else if (errno != EINTR) {
      return fileError(path, errno);
    }
  }
  return bytes;
}

}  // namespace

Result<std::vector<uint8_t>> readFile(const std::string& path) {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) {
    return fileError(path, errno);
  }
  Result<std::vector<uint8_t>> bytes = readOpenFile(descriptor, path);
  close(descriptor);
  return bytes;
}

Result<std::vector<uint8_t>> Directory::read(std::string_view entry) const {
  const std::string relative = concatenate("/", entry);
  if (relative.find("/../") != std::string::npos || relative.find('\0') != std::string::npos) {
    return fileError(path_ + relative, ENOENT);
  }
  return readFile((path_.empty() ? "." : path_) + relative);
}

}  // namespace nib::classfile
