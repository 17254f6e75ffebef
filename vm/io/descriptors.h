// System calls on descriptors, made so that they never block the process.
//
// Whether a descriptor is "blocking" is a flag kept here, and decides whether a call that cannot proceed
// parks its thread or fails with EAGAIN. What the kernel is told depends on the descriptor's Kind.
//
// Functions return what the system call returns and leave its errno. A wait that was cancelled gives EINTR.
// All that take a path, move bytes or close may park, and so let the collector run.
#pragma once

#include <poll.h>
#include <sys/types.h>
#include <sys/uio.h>

#include <cerrno>
#include <span>
#include <string>

#include "vm/heap/handle.h"
#include "vm/io/parking.h"

namespace nib::io {

enum class Kind : uint8_t {
  kUnknown,
  kEntropy,   // /dev/random and /dev/urandom: read from the VM's one source, which --seed replaces
  kFile,      // always ready
  kPrivate,   // made here with O_NONBLOCK, and never given to another process
  kShared,    // another process may have it, so its flags stay as they are: writes use RWF_NOWAIT
  kPolled,    // the same without RWF_NOWAIT: writes follow a poll, and are small enough to fit
  kTerminal,  // the same, with less room
};

// Records a new descriptor, which starts out blocking. Passes -1 through.
int adopt(int fd, Kind kind);

// Called once, when standard input is first used. It may replace that descriptor.
inline void (*beforeFirstInput)() = nullptr;

Kind kindOf(int fd);
bool isBlocking(int fd);
void setBlocking(int fd, bool blocking);

// Says that closing a socket waits for its unsent data, so that close and replace have to park.
void setLingering(int fd, bool lingers);

// How many descriptors the process may have. Like HotSpot, nib raises the soft limit to the hard one.
int descriptorLimit();

// The events that a descriptor has right now.
int readyEvents(int fd, int events);

// poll(2). A cancelled wait returns 0.
int poll(std::span<pollfd> requests, int64_t milliseconds);

int open(int directory, const char* path, int flags, mode_t mode = 0666);
int close(int fd);

// dup2, for a target that threads may be waiting on.
int replace(int target, int source);

// Makes `call` when the descriptor is ready for it.
template <class Call>
ssize_t whenReady(int fd, int events, Call call) {
  const Kind kind = kindOf(fd);
  if (kind > Kind::kFile) {
    noteOutsideTiming();
  }
  while (true) {
    if (kind <= Kind::kPrivate || readyEvents(fd, events) != 0) {
      const ssize_t result = call();
      if (result >= 0 || (errno != EAGAIN && errno != EINTR)) {
        return result;
      }
    }
    if (!isBlocking(fd)) {
      errno = EAGAIN;
      return -1;
    }
    if (awaitDescriptor(fd, events) == Wake::kCancelled) {
      errno = EINTR;
      return -1;
    }
  }
}

// Bytes in native memory, or in a byte[] that may move while the thread is parked.
class Bytes {
 public:
  Bytes(const void* address, size_t size) : start_(reinterpret_cast<uintptr_t>(address)), size_(size) {}
  Bytes(const Handle& array, size_t offset, size_t size) : array_(&array), start_(offset), size_(size) {}

  size_t size() const { return size_; }
  uint8_t* data() const {
    return array_ != nullptr ? &(*array_)->at<uint8_t>(kArrayDataOffset + start_)
                             : reinterpret_cast<uint8_t*>(start_);
  }

 private:
  const Handle* array_ = nullptr;
  uintptr_t start_;
  size_t size_;
};

ssize_t read(int fd, Bytes bytes);

// On a blocking descriptor these write everything, unless an error or a cancellation comes first.
ssize_t write(int fd, Bytes bytes);
ssize_t write(int fd, std::span<const iovec> parts);

// All of a file in /proc or /sys; empty if it cannot be read.
std::string readSystemFile(const std::string& path);

// The size of a file or a block device.
off_t sizeOf(int fd);

// fcntl's record locks. A length of 0 reaches to the end of the file.
int lock(int fd, short type, off_t start, off_t length, bool wait);

}  // namespace nib::io
