#include "vm/reports/output_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <optional>
#include <utility>

#include "vm/support/files.h"

namespace nib::reports {
namespace {

// Nothing for a pipe, a terminal or a device, which has no content to destroy.
std::optional<std::pair<dev_t, ino_t>> regularFileOf(int descriptor) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
    return std::nullopt;
  }
  return std::pair(status.st_dev, status.st_ino);
}

bool isSameRegularFile(int first, int second) {
  const auto file = regularFileOf(first);
  return file && file == regularFileOf(second);
}

}  // namespace

Problem OutputFile::check(std::span<OutputFile* const> files) {
  Problem problem;
  for (size_t index = 0; index < files.size() && !problem; ++index) {
    problem = files[index]->checkAgainst(files.first(index));
  }
  for (OutputFile* file : files) {
    file->removeIfNew();
  }
  return problem;
}

Problem OutputFile::checkAgainst(std::span<OutputFile* const> earlier) {
  if (Problem problem = open()) {
    return problem;
  }
  for (const OutputFile* other : earlier) {
    if (isWanted() && !isStandardStream_ && isSameRegularFile(descriptor_, other->descriptor_)) {
      return {fmt::format("{} and {} name the same file, {}", other->option_, option_, path_)};
    }
  }
  return {};
}

// A file that was there stays open, since the reader of a FIFO would take closing it for the end.
void OutputFile::removeIfNew() {
  if (std::exchange(isNew_, false) && descriptor_ >= 0) {
    unlink(realPath(path_).c_str());
    close(std::exchange(descriptor_, -1));
  }
}

Problem OutputFile::open() {
  if (!isWanted() || descriptor_ >= 0) {
    return {};
  }
  isNew_ = access(path_, F_OK) != 0;
  descriptor_ = ::open(path_, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  error_ = descriptor_ < 0 ? errno : 0;
  // With /dev/stdout redirected to a file, the report has to follow the program's output, not overwrite it.
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    if (isSameRegularFile(descriptor_, stream)) {
      dup3(stream, descriptor_, O_CLOEXEC);
      isStandardStream_ = true;
    }
  }
  return failure();
}

Problem OutputFile::begin() {
  if (!open() && isWanted() && !isStandardStream_ && regularFileOf(descriptor_) &&
      ftruncate(descriptor_, 0) != 0) {
    error_ = errno;
  }
  return failure();
}

void OutputFile::write(std::string_view bytes) {
  const int threadErrno = errno;
  while (error_ == 0 && !bytes.empty()) {
    if (const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size()); count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno != EINTR) {
      error_ = errno;
    }
  }
  errno = threadErrno;
}

Problem OutputFile::failure() const {
  return {error_ != 0 ? fmt::format("{}: cannot write {}: {}", option_, path_, std::strerror(error_)) : ""};
}

}  // namespace nib::reports
