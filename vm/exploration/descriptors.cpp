#include "vm/exploration/descriptors.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <vector>

#include "vm/io/descriptors.h"
#include "vm/support/fatal.h"
#include "vm/support/files.h"

namespace nib::exploration {
namespace {

struct OpenFile {
  int fd;
  int flags;
  off_t position;
  std::string path;
};

constinit std::vector<OpenFile> openFiles;
constinit int inputCopy = -1;
constinit int terminalForNotes = -1;
constinit bool inputWasUsed = false;

std::string pathOfDescriptor(int fd) { return fmt::format("/proc/self/fd/{}", fd); }

void reopen(const OpenFile& file) {
  if (const int fresh = open(file.path.c_str(), file.flags); fresh >= 0) {
    lseek(fresh, file.position, SEEK_SET);
    dup3(fresh, file.fd, file.fd > STDERR_FILENO ? O_CLOEXEC : 0);
    close(fresh);
  }
}

// The first process to come reads the input, and seals the copy to say so.
void copyInputOnce() {
  struct flock lock {};
  lock.l_type = F_WRLCK;
  while (fcntl(inputCopy, F_SETLKW, &lock) != 0 && errno == EINTR) {
  }
  if ((fcntl(inputCopy, F_GET_SEALS) & F_SEAL_GROW) == 0) {
    if (isatty(STDIN_FILENO) != 0) {
      dprintf(terminalForNotes, "\nnib: the program reads standard input: type all of it, then Ctrl-D\n");
    }
    std::array<char, 4096> buffer{};
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
      count = read(STDIN_FILENO, buffer.data(), buffer.size());
      count = count > 0 ? write(inputCopy, buffer.data(), count) : count;
    }
    fcntl(inputCopy, F_ADD_SEALS, F_SEAL_GROW);
  }
  lock.l_type = F_UNLCK;
  fcntl(inputCopy, F_SETLK, &lock);
}

}  // namespace

int newMemoryFile() {
  const int fd = memfd_create("nib", MFD_CLOEXEC | MFD_ALLOW_SEALING);
  if (fd < 0) {
    fatal("cannot make a file in memory: {}", std::strerror(errno));
  }
  return fd;
}

std::string contentsOf(int fd, size_t limit) {
  const auto size = static_cast<size_t>(std::max<off_t>(io::sizeOf(fd), 0));
  std::string text(std::min(size, limit), '\0');
  text.resize(
      std::max<ssize_t>(pread(fd, text.data(), text.size(), static_cast<off_t>(size - text.size())), 0));
  return text;
}

void noteOpenFiles() {
  openFiles.clear();
  for (const std::string& name : listDirectory("/proc/self/fd")) {
    const int fd = std::stoi(name);
    struct stat status {};
    const int flags = fcntl(fd, F_GETFL);
    if (fd > STDERR_FILENO && fstat(fd, &status) == 0 && S_ISREG(status.st_mode) &&
        (flags & O_ACCMODE) == O_RDONLY) {
      openFiles.push_back({fd, O_RDONLY, lseek(fd, 0, SEEK_CUR), pathOfDescriptor(fd)});
    }
  }
}

void isolateDescriptors(int output) {
  for (const OpenFile& file : openFiles) {
    reopen(file);
  }
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
}

void bufferStandardInput() {
  inputCopy = newMemoryFile();
  terminalForNotes = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  io::adopt(STDIN_FILENO, io::Kind::kUnknown);
  io::beforeFirstInput = [] {
    inputWasUsed = true;
    copyInputOnce();
    reopen({STDIN_FILENO, O_RDONLY, 0, pathOfDescriptor(inputCopy)});
  };
}

bool wasStandardInputUsed() { return inputWasUsed; }

}  // namespace nib::exploration
