#include "vm/io/descriptors.h"

#include <fcntl.h>
#include <linux/fs.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <utility>
#include <vector>

#include "threads/clock.h"
#include "threads/work.h"

namespace nib::io {
namespace {

constexpr unsigned kMemoryDeviceMajor = 1;  // /dev/null, /dev/zero, /dev/urandom
constexpr unsigned kRandomMinor = 8;
constexpr unsigned kUrandomMinor = 9;
constexpr size_t kTerminalRoom = 256;      // what a terminal takes once poll calls it writable
constexpr int64_t kLongestLockPause = 50;  // milliseconds

struct DescriptorState {
  Kind kind = Kind::kUnknown;
  bool isBlocking = true;
  bool lingers = false;
};

DescriptorState& stateOf(int fd) {
  static auto& states = *new std::vector<DescriptorState>;
  const size_t index = std::max(fd, -1) + size_t{1};
  if (index >= states.size()) [[unlikely]] {
    descriptorLimit();
    states.resize(index * 2 + 1);
  }
  return states[index];
}

Kind classify(const struct stat& status) {
  if (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)) {
    return Kind::kShared;
  }
  if (S_ISCHR(status.st_mode) && major(status.st_rdev) == kMemoryDeviceMajor &&
      (minor(status.st_rdev) == kRandomMinor || minor(status.st_rdev) == kUrandomMinor)) {
    return Kind::kEntropy;
  }
  const bool isDevice = S_ISCHR(status.st_mode) && major(status.st_rdev) != kMemoryDeviceMajor;
  return isDevice ? Kind::kTerminal : Kind::kFile;
}

// Writes what fits without waiting.
ssize_t writeOnce(int fd, uint8_t* data, size_t size) {
  const Kind kind = kindOf(fd);
  if (kind <= Kind::kPrivate) {
    return ::write(fd, data, size);
  }
  if (kind == Kind::kShared) {
    const iovec part{data, size};
    const ssize_t written = pwritev2(fd, &part, 1, -1, RWF_NOWAIT);
    if (written >= 0 || errno == EAGAIN || errno == EPIPE || errno == ECONNRESET) {
      return written;
    }
    stateOf(fd).kind = Kind::kPolled;
  }
  if (readyEvents(fd, POLLOUT) == 0) {
    errno = EAGAIN;
    return -1;
  }
  return ::write(fd, data, std::min<size_t>(size, kind == Kind::kTerminal ? kTerminalRoom : PIPE_BUF));
}

// Makes a call that drops a descriptor. The kernel lingers in the last close of a socket even with
// O_NONBLOCK, so that close is made aside, on a duplicate.
template <class Call>
int dropDescriptor(int fd, DescriptorState next, Call call) {
  cancelWaitsOn(fd);
  const int last = std::exchange(stateOf(fd), next).lingers ? fcntl(fd, F_DUPFD_CLOEXEC, 0) : -1;
  const int result = call();
  if (last >= 0) {
    runAside([last] { ::close(last); });
  }
  return result;
}

}  // namespace

int adopt(int fd, Kind kind) {
  if (fd >= 0) {
    stateOf(fd) = {kind, true, false};
  }
  return fd;
}

Kind kindOf(int fd) {
  Kind& kind = stateOf(fd).kind;
  if (kind == Kind::kUnknown) [[unlikely]] {
    if (fd == STDIN_FILENO && beforeFirstInput != nullptr) {
      std::exchange(beforeFirstInput, nullptr)();
    }
    struct stat status {};
    if (fstat(fd, &status) == 0) {
      kind = classify(status);
    }
  }
  return kind;
}

bool isBlocking(int fd) { return stateOf(fd).isBlocking; }

void setBlocking(int fd, bool blocking) { stateOf(fd).isBlocking = blocking; }

void setLingering(int fd, bool lingers) { stateOf(fd).lingers = lingers; }

int descriptorLimit() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  if (const rlimit raised{limit.rlim_max, limit.rlim_max};
      limit.rlim_cur < limit.rlim_max && setrlimit(RLIMIT_NOFILE, &raised) == 0) {
    limit = raised;
  }
  return static_cast<int>(std::min<rlim_t>(limit.rlim_cur, INT_MAX));
}

int readyEvents(int fd, int events) {
  pollfd request{fd, static_cast<short>(events), 0};
  return ::poll(&request, 1, 0) > 0 ? request.revents : 0;
}

// The scheduler waits for one descriptor a thread, so several are gathered in an epoll descriptor.
int poll(std::span<pollfd> requests, int64_t milliseconds) {
  noteOutsideTiming();
  const auto pollNow = [&] { return std::max(::poll(requests.data(), requests.size(), 0), 0); };
  if (const int ready = pollNow(); ready != 0 || milliseconds == 0) {
    return ready;
  }
  const int set = epoll_create1(EPOLL_CLOEXEC);
  if (set < 0) {
    return -1;
  }
  for (const pollfd& request : requests) {
    epoll_event event{static_cast<uint32_t>(request.events), {}};
    epoll_ctl(set, EPOLL_CTL_ADD, request.fd, &event);
  }
  awaitDescriptor(set, POLLIN, milliseconds);
  close(set);
  return pollNow();
}

int open(int directory, const char* path, int flags, mode_t mode) {
  struct stat status {};
  const bool exists = fstatat(directory, path, &status, 0) == 0;
  int fd = -1;
  int error = 0;
  const auto call = [&] {
    fd = openat(directory, path, flags | O_CLOEXEC, mode);
    error = errno;
  };
  if (exists && S_ISFIFO(status.st_mode)) {
    runAside(call);  // Opening a FIFO waits for its other end.
  } else {
    call();
  }
  errno = error;
  return adopt(fd, exists ? classify(status) : Kind::kFile);
}

int close(int fd) {
  return dropDescriptor(fd, {}, [fd] { return ::close(fd) == 0 || errno == EINTR ? 0 : -1; });
}

int replace(int target, int source) {
  return dropDescriptor(target, stateOf(source),
                        [=] { return dup3(source, target, target > STDERR_FILENO ? O_CLOEXEC : 0); });
}

ssize_t read(int fd, Bytes bytes) {
  threads::chargeWork(bytes.size());
  if (kindOf(fd) == Kind::kEntropy) [[unlikely]] {
    threads::fillWithEntropy(std::as_writable_bytes(std::span(bytes.data(), bytes.size())));
    return static_cast<ssize_t>(bytes.size());
  }
  return whenReady(fd, POLLIN, [&] { return ::read(fd, bytes.data(), bytes.size()); });
}

ssize_t write(int fd, Bytes bytes) {
  threads::chargeWork(bytes.size());
  size_t done = 0;
  while (true) {
    const ssize_t written = writeOnce(fd, bytes.data() + done, bytes.size() - done);
    if (written >= 0) {
      done += written;
      if (done == bytes.size() || !isBlocking(fd)) {
        return static_cast<ssize_t>(done);
      }
    } else if (errno != EINTR) {
      if (errno != EAGAIN || !isBlocking(fd)) {
        break;
      }
      if (awaitDescriptor(fd, POLLOUT) == Wake::kCancelled) {
        errno = EINTR;
        break;
      }
    }
  }
  return done > 0 ? static_cast<ssize_t>(done) : -1;
}

ssize_t write(int fd, std::span<const iovec> parts) {
  ssize_t done = 0;
  if (kindOf(fd) <= Kind::kPrivate) {
    done = whenReady(fd, POLLOUT, [&] { return writev(fd, parts.data(), static_cast<int>(parts.size())); });
    if (done < 0 || !isBlocking(fd)) {
      return done;
    }
  }
  ssize_t partEnd = 0;
  for (const iovec& part : parts) {
    partEnd += static_cast<ssize_t>(part.iov_len);
    if (const ssize_t left = partEnd - done; left > 0) {
      const ssize_t written =
          write(fd, Bytes(static_cast<uint8_t*>(part.iov_base) + part.iov_len - left, left));
      if (written < left) {
        return done > 0 ? done + std::max<ssize_t>(written, 0) : written;
      }
      done += written;
    }
  }
  return done;
}

std::string readSystemFile(const std::string& path) {
  std::string text;
  const int fd = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (fd >= 0) {
    std::array<char, 1024> buffer{};
    for (ssize_t count = 0; (count = ::read(fd, buffer.data(), buffer.size())) > 0;) {
      text.append(buffer.data(), count);
    }
    ::close(fd);
  }
  return text;
}

off_t sizeOf(int fd) {
  struct stat status {};
  if (fstat(fd, &status) != 0) {
    return -1;
  }
  return S_ISBLK(status.st_mode) && ioctl(fd, BLKGETSIZE64, &status.st_size) != 0 ? -1 : status.st_size;
}

// The kernel offers no descriptor that becomes ready when a lock is free, so a waiter asks again and again.
int lock(int fd, short type, off_t start, off_t length, bool wait) {
  struct flock request {};
  request.l_type = type;
  request.l_whence = SEEK_SET;
  request.l_start = start;
  request.l_len = length;
  for (int64_t pause = 1; fcntl(fd, F_SETLK, &request) != 0; pause = std::min(pause * 2, kLongestLockPause)) {
    if (!wait || (errno != EAGAIN && errno != EACCES)) {
      return -1;
    }
    if (awaitDescriptor(-1, 0, pause) == Wake::kCancelled) {
      errno = EINTR;
      return -1;
    }
  }
  return 0;
}

}  // namespace nib::io
