// What only the channel of a file can do: positions, sizes, locks, mapping and direct transfer.
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "vm/io/descriptors.h"
#include "vm/io/mappings.h"
#include "vm/natives/native.h"
#include "vm/natives/sun_nio_ch/io_status.h"

namespace nib {
namespace {

constexpr int32_t kLargestTransfer = 0x7ffff000;  // sendfile(2)

constinit InstanceField<Ref> channelDescriptor{"sun/nio/ch/FileChannelImpl", "fd"};
constinit InstanceField<int64_t> keyDevice{"sun/nio/ch/FileKey", "st_dev"};
constinit InstanceField<int64_t> keyInode{"sun/nio/ch/FileKey", "st_ino"};

Result<int32_t> readAt(Ref descriptor, int64_t address, int32_t size, int64_t position) {
  return io_status::ofRead(pread(io::fdOf(descriptor), io::pointer(address), size, position));
}

Result<int32_t> writeAt(Ref descriptor, int64_t address, int32_t size, int64_t position) {
  return io_status::of(pwrite(io::fdOf(descriptor), io::pointer(address), size, position));
}

Result<int32_t> forceFile(Ref descriptor, bool withMetadata) {
  return io_status::of(withMetadata ? fsync(io::fdOf(descriptor)) : fdatasync(io::fdOf(descriptor)));
}

// A negative position asks for the present one.
Result<int64_t> seekFile(Ref descriptor, int64_t position) {
  const int fd = io::fdOf(descriptor);
  return io_status::of<int64_t>(position < 0 ? lseek(fd, 0, SEEK_CUR) : lseek(fd, position, SEEK_SET));
}

Result<int32_t> truncateFile(Ref descriptor, int64_t size) {
  return io_status::of(ftruncate(io::fdOf(descriptor), size));
}

Result<int64_t> sizeOfFile(Ref descriptor) {
  return io_status::of<int64_t>(io::sizeOf(io::fdOf(descriptor)));
}

off_t lockLength(int64_t size) { return size == INT64_MAX ? 0 : size; }

Result<int32_t> lockRegion(Ref descriptor, bool wait, int64_t position, int64_t size, bool isShared) {
  enum : int32_t { kNoLock = -1, kLocked = 0, kInterrupted = 2 };
  if (io::lock(io::fdOf(descriptor), isShared ? F_RDLCK : F_WRLCK, position, lockLength(size), wait) == 0) {
    return kLocked;
  }
  if (errno == EAGAIN || errno == EACCES) {
    return kNoLock;
  }
  return errno == EINTR ? Result<int32_t>(kInterrupted) : io::raiseErrno();
}

Result<int32_t> unlockRegion(Ref descriptor, int64_t position, int64_t size) {
  return io::checked(io::lock(io::fdOf(descriptor), F_UNLCK, position, lockLength(size), false));
}

// Returns the alignment that transfers need from now on.
Result<int32_t> bypassPageCache(Ref descriptor) {
  const int fd = io::fdOf(descriptor);
  TRY(io::checked(fcntl(fd, F_SETFL, TRY(io::checked(fcntl(fd, F_GETFL))) | O_DIRECT)));
  struct statvfs store {};
  TRY(io::checked(fstatvfs(fd, &store)));
  return static_cast<int32_t>(store.f_frsize);
}

int64_t mappingGranularity() { return sysconf(_SC_PAGESIZE); }

Result<int64_t> mapRegion(Ref self, int32_t mode, int64_t position, int64_t size, bool isSynchronous) {
  enum : int32_t { kReadOnly, kReadWrite, kPrivate };
  const int sharing = mode == kPrivate ? MAP_PRIVATE : MAP_SHARED;
  void* memory = io::mapFile(size, mode == kReadOnly ? PROT_READ : PROT_READ | PROT_WRITE,
                             isSynchronous ? MAP_SHARED_VALIDATE | MAP_SYNC : sharing,
                             io::fdOf(channelDescriptor.get(self)), position);
  if (memory != MAP_FAILED) {
    return io::addressOf(memory);
  }
  if (isSynchronous && errno == ENOTSUP) {
    return raise(errors::kIo, "map with mode MAP_SYNC unsupported");
  }
  return errno == ENOMEM ? raise(errors::kOutOfMemory, "Map failed") : io::raiseErrno();
}

Result<int32_t> unmapRegion(int64_t address, int64_t size) {
  return io::checked(io::unmapFile(io::pointer(address), size));
}

// sendfile cannot be kept from blocking on a shared descriptor. The library then copies through a buffer.
Result<int64_t> transferDirectly(Ref /*self*/, Ref source, int64_t position, int64_t count, Ref target) {
  const int from = io::fdOf(source);
  const int to = io::fdOf(target);
  if (io::kindOf(to) > io::Kind::kPrivate) {
    return io_status::kUnsupportedCase;
  }
  off_t next = position;
  ssize_t sent = 0;
  do {
    sent = io::whenReady(to, POLLOUT, [&] { return sendfile(to, from, &next, position + count - next); });
  } while (sent > 0 && next < position + count && io::isBlocking(to));
  if (next > position) {
    return next - position;
  }
  return sent < 0 && errno == EINVAL ? io_status::kUnsupportedCase : io_status::of<int64_t>(sent);
}

Status identifyFile(Ref self, Ref descriptor) {
  struct stat status {};
  TRY(io::checked(fstat(io::fdOf(descriptor), &status)));
  keyDevice.set(self, static_cast<int64_t>(status.st_dev));
  keyInode.set(self, static_cast<int64_t>(status.st_ino));
  return {};
}

}  // namespace

NIB_NATIVES(fileOperationNatives, "sun/nio/ch/FileDispatcherImpl", native<readAt>("pread0"),
            native<writeAt>("pwrite0"), native<forceFile>("force0"), native<seekFile>("seek0"),
            native<truncateFile>("truncate0"), native<sizeOfFile>("size0"), native<lockRegion>("lock0"),
            native<unlockRegion>("release0"), native<bypassPageCache>("setDirect0"),
            native<io_status::constant<true>>("canTransferToFromOverlappedMap0"));

NIB_NATIVES(fileChannelNatives, "sun/nio/ch/FileChannelImpl", native<mappingGranularity>("initIDs"),
            native<mapRegion>("map0"), native<unmapRegion>("unmap0"), native<transferDirectly>("transferTo0"),
            native<io_status::constant<kLargestTransfer>>("maxDirectTransferSize0"));

NIB_NATIVES(fileKeyNatives, "sun/nio/ch/FileKey", native<identifyFile>("init"));

}  // namespace nib
