// sun.nio.fs.UnixNativeDispatcher and UnixCopyFile. Paths arrive as addresses of C strings.
#include <dirent.h>
#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/sysmacros.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <climits>
#include <cstdio>
#include <cstring>
#include <vector>

#include "vm/io/descriptors.h"
#include "vm/io/java_values.h"
#include "vm/natives/native.h"
#include "vm/natives/sun_nio_fs/unix_exception.h"
#include "vm/runtime/call.h"

namespace nib {
namespace {

using io::pointer;
using Path = const char*;
using PathBuffer = std::array<char, PATH_MAX + 1>;

constexpr const char* kAttributes = "sun/nio/fs/UnixFileAttributes";
constexpr const char* kStoreAttributes = "sun/nio/fs/UnixFileStoreAttributes";

constinit KnownMethod newUnixException{"sun/nio/fs/UnixException", "<init>", "(I)V"};

// Each use names one field, and remembers where it is.
#define NIB_SET_FIELD(Type, owner, object, name, value)      \
  do {                                                       \
    static constinit InstanceField<Type> field{owner, name}; \
    field.set(object, static_cast<Type>(value));             \
  } while (false)

int32_t capabilities() {
  enum : int32_t {
    kOpenAt = 2,
    kFutimes = 4,
    kFutimens = 8,
    kLutimes = 16,
    kXattr = 32,
    kBirthTime = 1 << 16
  };
  return kOpenAt | kFutimes | kFutimens | kLutimes | kXattr | kBirthTime;
}

Result<Ref> workingDirectory() {
  PathBuffer buffer{};
  TRY(unixResult(getcwd(buffer.data(), buffer.size())));
  return io::newBytes(buffer.data());
}

Result<Ref> readLink(int64_t path) {
  PathBuffer buffer{};
  TRY(unixResult(readlink(pointer(path), buffer.data(), PATH_MAX)));
  return io::newBytes(buffer.data());
}

Result<Ref> realPath(int64_t path) {
  PathBuffer buffer{};
  TRY(unixResult(realpath(pointer(path), buffer.data())));
  return io::newBytes(buffer.data());
}

Result<Ref> errorText(int32_t error) { return io::newBytes(std::strerror(error)); }

int openPath(Path path, int flags, mode_t mode) { return io::open(AT_FDCWD, path, flags, mode); }
int duplicate(int fd) { return io::adopt(fcntl(fd, F_DUPFD_CLOEXEC, 0), io::kindOf(fd)); }
ssize_t readInto(int fd, void* address, int size) { return io::read(fd, io::Bytes(address, size)); }
ssize_t writeFrom(int fd, void* address, int size) { return io::write(fd, io::Bytes(address, size)); }
void closeQuietly(int32_t fd) { io::close(fd); }
bool pathExists(int64_t path) { return access(pointer(path), F_OK) == 0; }

int closeDirectory(DIR* directory) {
  io::adopt(dirfd(directory), io::Kind::kUnknown);
  return closedir(directory);
}

Result<Ref> nextEntry(int64_t directory) {
  errno = 0;
  if (const dirent* entry = readdir(pointer<DIR>(directory))) {
    return io::newBytes(entry->d_name);
  }
  return errno != 0 ? raiseUnixException() : Result<Ref>(Ref());
}

Status rewindStream(int64_t stream) {
  TRY(unixResult(fseek(pointer<FILE>(stream), 0, SEEK_SET)));
  return {};
}

// -1 at the end.
int32_t nextLineLength(int64_t stream) {
  char* line = nullptr;
  size_t capacity = 0;
  const ssize_t length = getline(&line, &capacity, pointer<FILE>(stream));
  free(line);
  return static_cast<int32_t>(length);
}

Status statusAt(int32_t directory, int64_t path, int32_t flags, Ref into) {
  struct statx status {};
  TRY(unixResult(statx(directory, pointer(path), flags, STATX_BASIC_STATS | STATX_BTIME, &status)));
  const statx_timestamp birth = (status.stx_mask & STATX_BTIME) != 0 ? status.stx_btime : status.stx_mtime;
  NIB_SET_FIELD(int32_t, kAttributes, into, "st_mode", status.stx_mode);
  NIB_SET_FIELD(int64_t, kAttributes, into, "st_ino", status.stx_ino);
  NIB_SET_FIELD(int64_t, kAttributes, into, "st_dev", makedev(status.stx_dev_major, status.stx_dev_minor));
  NIB_SET_FIELD(int64_t, kAttributes, into, "st_rdev", makedev(status.stx_rdev_major, status.stx_rdev_minor));
  NIB_SET_FIELD(int32_t, kAttributes, into, "st_nlink", status.stx_nlink);
  NIB_SET_FIELD(int32_t, kAttributes, into, "st_uid", status.stx_uid);
  NIB_SET_FIELD(int32_t, kAttributes, into, "st_gid", status.stx_gid);
  NIB_SET_FIELD(int64_t, kAttributes, into, "st_size", status.stx_size);
  NIB_SET_FIELD(int64_t, kAttributes, into, "st_atime_sec", status.stx_atime.tv_sec);
  NIB_SET_FIELD(int64_t, kAttributes, into, "st_atime_nsec", status.stx_atime.tv_nsec);
  NIB_SET_FIELD(int64_t, kAttributes, into, "st_mtime_sec", status.stx_mtime.tv_sec);
  NIB_SET_FIELD(int64_t, kAttributes, into, "st_mtime_nsec", status.stx_mtime.tv_nsec);
  NIB_SET_FIELD(int64_t, kAttributes, into, "st_ctime_sec", status.stx_ctime.tv_sec);
  NIB_SET_FIELD(int64_t, kAttributes, into, "st_ctime_nsec", status.stx_ctime.tv_nsec);
  NIB_SET_FIELD(int64_t, kAttributes, into, "st_birthtime_sec", birth.tv_sec);
  NIB_SET_FIELD(int64_t, kAttributes, into, "st_birthtime_nsec", birth.tv_nsec);
  return {};
}

Status statusOfPath(int64_t path, Ref into) { return statusAt(AT_FDCWD, path, 0, into); }
Status statusOfLink(int64_t path, Ref into) { return statusAt(AT_FDCWD, path, AT_SYMLINK_NOFOLLOW, into); }
Status statusOfFile(int32_t fd, Ref into) { return statusAt(fd, io::addressOf(""), AT_EMPTY_PATH, into); }

int32_t modeOrZero(int64_t path) {
  struct stat status {};
  return stat(pointer(path), &status) == 0 ? static_cast<int32_t>(status.st_mode) : 0;
}

Status statusOfStore(int64_t path, Ref into) {
  struct statvfs status {};
  TRY(unixResult(statvfs(pointer(path), &status)));
  NIB_SET_FIELD(int64_t, kStoreAttributes, into, "f_frsize", status.f_frsize);
  NIB_SET_FIELD(int64_t, kStoreAttributes, into, "f_blocks", status.f_blocks);
  NIB_SET_FIELD(int64_t, kStoreAttributes, into, "f_bfree", status.f_bfree);
  NIB_SET_FIELD(int64_t, kStoreAttributes, into, "f_bavail", status.f_bavail);
  return {};
}

#undef NIB_SET_FIELD

constexpr int64_t kMicroseconds = 1'000'000;
constexpr int64_t kNanoseconds = 1'000'000'000;

std::array<timespec, 2> timePair(int64_t accessed, int64_t modified, int64_t perSecond) {
  const int64_t scale = kNanoseconds / perSecond;
  return {{{accessed / perSecond, accessed % perSecond * scale},
           {modified / perSecond, modified % perSecond * scale}}};
}

template <int kFlags>
Result<int32_t> setPathTimes(int64_t path, int64_t accessed, int64_t modified) {
  return unixResult(
      utimensat(AT_FDCWD, pointer(path), timePair(accessed, modified, kMicroseconds).data(), kFlags));
}

template <int64_t kPerSecond>
Result<int32_t> setFileTimes(int32_t fd, int64_t accessed, int64_t modified) {
  return unixResult(futimens(fd, timePair(accessed, modified, kPerSecond).data()));
}

Result<Ref> userName(int32_t id) {
  const passwd* user = getpwuid(id);
  return user != nullptr ? io::newBytes(user->pw_name) : raiseUnixException(ENOENT);
}

Result<Ref> groupName(int32_t id) {
  const group* found = getgrgid(id);
  return found != nullptr ? io::newBytes(found->gr_name) : raiseUnixException(ENOENT);
}

int32_t userId(int64_t name) {
  const passwd* user = getpwnam(pointer(name));
  return user != nullptr ? static_cast<int32_t>(user->pw_uid) : -1;
}

int32_t groupId(int64_t name) {
  const group* found = getgrnam(pointer(name));
  return found != nullptr ? static_cast<int32_t>(found->gr_gid) : -1;
}

int setAttribute(int fd, Path name, void* value, int size) { return fsetxattr(fd, name, value, size, 0); }

// Another thread cancels the copy by setting the int at `cancelFlag`.
Status copyFile(int32_t to, int32_t from, int64_t cancelFlag) {
  std::vector<char> buffer(64 * kKiB);
  while (const int32_t count = TRY(unixResult(io::read(from, io::Bytes(buffer.data(), buffer.size()))))) {
    if (cancelFlag != 0 && *pointer<int32_t>(cancelFlag) != 0) {
      return raiseUnixException(ECANCELED);
    }
    for (int32_t done = 0; done < count;) {
      done += TRY(unixResult(writeFrom(to, &buffer[done], count - done)));
    }
  }
  return {};
}

}  // namespace

Thrown raiseUnixException(int error) { return raise(TRY(construct(newUnixException, error))); }

NIB_NATIVES(unixNativeDispatcherNatives, "sun/nio/fs/UnixNativeDispatcher", native<capabilities>("init"),
            native<workingDirectory>("getcwd"), native<readLink>("readlink0"), native<realPath>("realpath0"),
            native<errorText>("strerror"), native<closeQuietly>("close0"), native<pathExists>("exists0"),
            native<nextEntry>("readdir"), native<rewindStream>("rewind"),
            native<nextLineLength>("getlinelen"), native<statusAt>("fstatat0"), native<statusOfPath>("stat0"),
            native<statusOfLink>("lstat0"), native<statusOfFile>("fstat"), native<modeOrZero>("stat1"),
            native<statusOfStore>("statvfs0"), native<setPathTimes<0>>("utimes0"),
            native<setPathTimes<AT_SYMLINK_NOFOLLOW>>("lutimes0"),
            native<setFileTimes<kMicroseconds>>("futimes"), native<setFileTimes<kNanoseconds>>("futimens"),
            native<userName>("getpwuid"), native<groupName>("getgrgid"), native<userId>("getpwnam0"),
            native<groupId>("getgrnam0"));

NIB_NATIVES(unixSystemCallNatives, "sun/nio/fs/UnixNativeDispatcher",
            native<SystemCall<openPath, Path, int, mode_t>::run>("open0"),
            native<SystemCall<io::open, int, Path, int, mode_t>::run>("openat0"),
            native<SystemCall<duplicate, int>::run>("dup"),
            native<SystemCall<readInto, int, void*, int>::run>("read"),
            native<SystemCall<writeFrom, int, void*, int>::run>("write"),
            native<SystemCall<::link, Path, Path>::run>("link0"),
            native<SystemCall<symlink, Path, Path>::run>("symlink0"),
            native<SystemCall<unlink, Path>::run>("unlink0"),
            native<SystemCall<unlinkat, int, Path, int>::run>("unlinkat0"),
            native<SystemCall<mknod, Path, mode_t, dev_t>::run>("mknod0"),
            native<SystemCall<rename, Path, Path>::run>("rename0"),
            native<SystemCall<renameat, int, Path, int, Path>::run>("renameat0"),
            native<SystemCall<mkdir, Path, mode_t>::run>("mkdir0"),
            native<SystemCall<rmdir, Path>::run>("rmdir0"),
            native<SystemCall<chown, Path, uid_t, gid_t>::run>("chown0"),
            native<SystemCall<lchown, Path, uid_t, gid_t>::run>("lchown0"),
            native<SystemCall<fchown, int, uid_t, gid_t>::run>("fchown"),
            native<SystemCall<chmod, Path, mode_t>::run>("chmod0"),
            native<SystemCall<fchmod, int, mode_t>::run>("fchmod"),
            native<SystemCall<access, Path, int>::run>("access0"),
            native<SystemCall<opendir, Path>::run>("opendir0"),
            native<SystemCall<fdopendir, int>::run>("fdopendir"),
            native<SystemCall<closeDirectory, DIR*>::run>("closedir"),
            native<SystemCall<fgetxattr, int, Path, void*, int>::run>("fgetxattr0"),
            native<SystemCall<setAttribute, int, Path, void*, int>::run>("fsetxattr0"),
            native<SystemCall<fremovexattr, int, Path>::run>("fremovexattr0"),
            native<SystemCall<flistxattr, int, char*, int>::run>("flistxattr"));

NIB_NATIVES(unixCopyFileNatives, "sun/nio/fs/UnixCopyFile", native<copyFile>("transfer"));

}  // namespace nib
