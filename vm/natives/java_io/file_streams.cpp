// FileInputStream, FileOutputStream, RandomAccessFile and their FileDescriptor.
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "vm/io/descriptors.h"
#include "vm/io/java_values.h"
#include "vm/natives/native.h"
#include "vm/runtime/call.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

using io::checked;

constexpr int32_t kEndOfStream = -1;

constinit InstanceField<Ref> inputDescriptor{"java/io/FileInputStream", "fd"};
constinit InstanceField<Ref> outputDescriptor{"java/io/FileOutputStream", "fd"};
constinit InstanceField<Ref> randomDescriptor{"java/io/RandomAccessFile", "fd"};
constinit InstanceField<bool> descriptorAppends{"java/io/FileDescriptor", "append"};
constinit KnownMethod newFileNotFound{"java/io/FileNotFoundException", "<init>",
                                      "(Ljava/lang/String;Ljava/lang/String;)V"};

// The three classes differ only in the field that holds their FileDescriptor.
template <InstanceField<Ref>& kDescriptor>
struct Stream {
  static Result<int> fd(Ref self) {
    const Ref descriptor = kDescriptor.get(self);
    if (!descriptor || io::fdOf(descriptor) == -1) {
      return raise(errors::kIo, "Stream Closed");
    }
    return io::fdOf(descriptor);
  }

  static Status open(const Handle& self, const Handle& name, int flags) {
    std::string path = TRY(io::toPlatform(name));
    while (path.size() > 1 && path.back() == '/') {
      path.pop_back();
    }
    const int opened = io::open(AT_FDCWD, path.c_str(), flags);
    int error = opened < 0 ? errno : 0;
    if (struct stat status{}; opened >= 0 && fstat(opened, &status) == 0 && S_ISDIR(status.st_mode)) {
      io::close(opened);
      error = EISDIR;
    }
    if (error != 0) {
      const Ref reason = TRY(newString(std::strerror(error)));
      return raise(TRY(construct(newFileNotFound, name, reason)));
    }
    io::descriptorNumber.set(kDescriptor.get(self), opened);
    descriptorAppends.set(kDescriptor.get(self), (flags & O_APPEND) != 0);
    return {};
  }

  // A stream that is closed while a thread waits for its input ends for that thread.
  static Result<int32_t> read(Ref self, io::Bytes bytes) {
    const ssize_t count = io::read(TRY(fd(self)), bytes);
    if (count == 0 || (count < 0 && errno == EINTR)) {
      return kEndOfStream;
    }
    return checked(static_cast<int32_t>(count));
  }

  static Result<int32_t> readByte(Ref self) {
    uint8_t byte = 0;
    return TRY(read(self, {&byte, 1})) == kEndOfStream ? kEndOfStream : byte;
  }

  static Result<int32_t> readBytes(Ref self, const Handle& array, int32_t offset, int32_t length) {
    TRY(io::checkRange(array, offset, length));
    return length == 0 ? 0 : read(self, io::Bytes(array, offset, length));
  }

  static Result<int32_t> write(Ref self, io::Bytes bytes) {
    const ssize_t count = io::write(TRY(fd(self)), bytes);
    if (count < 0 && errno == EINTR) {
      return raise(errors::kIo, "Stream Closed");
    }
    return checked(static_cast<int32_t>(count));
  }

  static Status writeByte(Ref self, int32_t value) {
    const auto byte = static_cast<uint8_t>(value);
    TRY(write(self, {&byte, 1}));
    return {};
  }

  static Status writeBytes(const Handle& self, const Handle& array, int32_t offset, int32_t length) {
    TRY(io::checkRange(array, offset, length));
    for (int32_t done = 0; done < length;) {
      done += TRY(write(self, io::Bytes(array, offset + done, length - done)));
    }
    return {};
  }

  static Result<int64_t> position(Ref self) { return checked(lseek(TRY(fd(self)), 0, SEEK_CUR)); }

  static Result<int64_t> length(Ref self) { return checked(io::sizeOf(TRY(fd(self)))); }
};

using Input = Stream<inputDescriptor>;
using Output = Stream<outputDescriptor>;
using Random = Stream<randomDescriptor>;

Status openInput(const Handle& self, const Handle& name) { return Input::open(self, name, O_RDONLY); }

Result<int64_t> skipInput(Ref self, int64_t count) {
  const int64_t start = TRY(Input::position(self));
  return TRY(checked(lseek(TRY(Input::fd(self)), count, SEEK_CUR))) - start;
}

Result<int32_t> availableInput(Ref self) {
  const int fd = TRY(Input::fd(self));
  if (int queued = 0; io::kindOf(fd) > io::Kind::kFile && ioctl(fd, FIONREAD, &queued) == 0) {
    io::noteOutsideTiming();
    return queued;
  }
  const int64_t position = TRY(Input::position(self));
  return static_cast<int32_t>(std::clamp<int64_t>(TRY(Input::length(self)) - position, 0, INT32_MAX));
}

Status openOutput(const Handle& self, const Handle& name, bool append) {
  return Output::open(self, name, O_WRONLY | O_CREAT | (append ? O_APPEND : O_TRUNC));
}

Status openRandom(const Handle& self, const Handle& name, int32_t mode) {
  enum : int32_t { kReadWrite = 2, kSync = 4, kDataSync = 8 };
  const int access = (mode & kReadWrite) != 0 ? O_RDWR | O_CREAT : O_RDONLY;
  return Random::open(self, name,
                      access | ((mode & kSync) != 0 ? O_SYNC : 0) | ((mode & kDataSync) != 0 ? O_DSYNC : 0));
}

Result<int64_t> seekRandom(Ref self, int64_t position) {
  return checked(lseek(TRY(Random::fd(self)), position, SEEK_SET));
}

Status setRandomLength(Ref self, int64_t length) {
  const int64_t position = TRY(Random::position(self));
  TRY(checked(ftruncate(TRY(Random::fd(self)), length)));
  if (position > length) {
    TRY(seekRandom(self, length));
  }
  return {};
}

Status syncDescriptor(Ref self) {
  if (fsync(io::fdOf(self)) != 0) {
    return raise(ErrorType{"java/io/SyncFailedException"}, "sync failed");
  }
  return {};
}

int64_t windowsHandle() { return -1; }

bool isAppending(int32_t fd) {
  const int flags = fcntl(fd, F_GETFL);
  return flags != -1 && (flags & O_APPEND) != 0;
}

Result<int32_t> closeNumber(int32_t fd) { return fd == -1 ? 0 : checked(io::close(fd)); }

// A standard stream is pointed at /dev/null, so that its number is not given to the next file.
Result<int32_t> closeDescriptor(Ref self) {
  const int fd = io::fdOf(self);
  io::descriptorNumber.set(self, -1);
  if (fd < STDIN_FILENO || fd > STDERR_FILENO) {
    return closeNumber(fd);
  }
  const int nothing = TRY(checked(io::open(AT_FDCWD, "/dev/null", O_WRONLY)));
  io::replace(fd, nothing);
  return closeNumber(nothing);
}

}  // namespace

NIB_NATIVES(fileInputStreamNatives, "java/io/FileInputStream", native<openInput>("open0"),
            native<Input::readByte>("read0"), native<Input::readBytes>("readBytes"),
            native<Input::length>("length0"), native<Input::position>("position0"),
            native<skipInput>("skip0"), native<availableInput>("available0"));

NIB_NATIVES(fileOutputStreamNatives, "java/io/FileOutputStream", native<openOutput>("open0"),
            native<Output::writeByte>("write", "(IZ)V"), native<Output::writeBytes>("writeBytes"));

NIB_NATIVES(randomAccessFileNatives, "java/io/RandomAccessFile", native<openRandom>("open0"),
            native<Random::readByte>("read0"), native<Random::readBytes>("readBytes"),
            native<Random::writeByte>("write0"), native<Random::writeBytes>("writeBytes", "([BII)V"),
            native<Random::position>("getFilePointer"), native<seekRandom>("seek0"),
            native<Random::length>("length"), native<setRandomLength>("setLength"));

NIB_NATIVES(fileDescriptorNatives, "java/io/FileDescriptor", native<syncDescriptor>("sync"),
            native<windowsHandle>("getHandle"), native<isAppending>("getAppend"),
            native<closeDescriptor>("close0"));

NIB_NATIVES(fileCleanableNatives, "java/io/FileCleanable", native<closeNumber>("cleanupClose0"));

}  // namespace nib
