// java.io.UnixFileSystem, which serves java.io.File. Most failures are reported as false or 0.
#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <climits>
#include <cstdlib>
#include <vector>

#include "vm/heap/heap.h"
#include "vm/io/java_values.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

constinit InstanceField<Ref> pathOfFile{"java/io/File", "path"};
constinit KnownClass fileNameArrayClass{"[Ljava/lang/String;"};

Result<std::string> pathOf(Ref file) { return io::toPlatform(file ? pathOfFile.get(file) : Ref()); }

// All zero if there is no such file.
Result<struct stat> statusOf(Ref file) {
  struct stat status {};
  stat(TRY(pathOf(file)).c_str(), &status);
  return status;
}

// Removes "." and ".." from an absolute path by its text alone.
std::string collapse(std::string_view path) {
  std::string result;
  while (!path.empty()) {
    const std::string_view name = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(path.size(), name.size() + 1));
    if (name == "..") {
      result.resize(result.empty() ? 0 : result.rfind('/'));
    } else if (!name.empty() && name != ".") {
      result.append("/").append(name);
    }
  }
  return result.empty() ? "/" : result;
}

// Resolves the longest prefix that exists, and keeps the rest.
Result<Ref> canonicalize(Ref /*self*/, Ref name) {
  const std::string path = TRY(io::toPlatform(name));
  if (path.size() > PATH_MAX) {
    return io::raiseErrno(errors::kIo, ENAMETOOLONG);
  }
  std::array<char, PATH_MAX> resolved{};
  for (size_t end = path.size(); end != 0 && end != std::string::npos; end = path.rfind('/', end - 1)) {
    if (realpath(path.substr(0, end).c_str(), resolved.data()) != nullptr) {
      return io::fromPlatform(collapse(resolved.data() + path.substr(end)));
    }
    if (end != path.size() && errno != ENOENT && errno != ENOTDIR && errno != EACCES) {
      return io::raiseErrno();
    }
  }
  return io::fromPlatform(collapse(path));
}

Result<int32_t> booleanAttributes(Ref /*self*/, Ref file) {
  enum : int32_t { kExists = 1, kRegular = 2, kDirectory = 4 };
  const mode_t mode = TRY(statusOf(file)).st_mode;
  return mode == 0 ? 0 : kExists | (S_ISREG(mode) ? kRegular : 0) | (S_ISDIR(mode) ? kDirectory : 0);
}

// FileSystem's ACCESS_ constants equal R_OK, W_OK and X_OK, and so the permission bits for others.
Result<bool> checkAccess(Ref /*self*/, Ref file, int32_t mode) {
  return access(TRY(pathOf(file)).c_str(), mode) == 0;
}

Result<bool> setPermission(Ref /*self*/, const Handle& file, int32_t access, bool enable, bool ownerOnly) {
  const mode_t bits = access * (ownerOnly ? S_IXUSR : S_IXUSR | S_IXGRP | S_IXOTH);
  const mode_t mode = TRY(statusOf(file)).st_mode;
  return mode != 0 && chmod(TRY(pathOf(file)).c_str(), enable ? mode | bits : mode & ~bits) == 0;
}

Result<bool> setReadOnly(Ref self, const Handle& file) {
  return setPermission(self, file, W_OK, false, false);
}

Result<int64_t> lastModified(Ref /*self*/, Ref file) {
  const timespec time = TRY(statusOf(file)).st_mtim;
  return time.tv_sec * 1000 + time.tv_nsec / 1'000'000;
}

Result<bool> setLastModified(Ref /*self*/, Ref file, int64_t milliseconds) {
  const std::array<timespec, 2> times{
      {{0, UTIME_OMIT}, {milliseconds / 1000, milliseconds % 1000 * 1'000'000}}};
  return utimensat(AT_FDCWD, TRY(pathOf(file)).c_str(), times.data(), 0) == 0;
}

Result<int64_t> fileLength(Ref /*self*/, Ref file) { return TRY(statusOf(file)).st_size; }

Result<bool> createExclusively(Ref /*self*/, Ref name) {
  const std::string path = TRY(io::toPlatform(name));
  const int fd = open(path.c_str(), O_RDWR | O_CREAT | O_EXCL, 0666);
  if (fd < 0 && (errno == EEXIST || path == "/")) {
    return false;
  }
  close(TRY(io::checked(fd)));
  return true;
}

Result<bool> deleteFile(Ref /*self*/, Ref file) { return remove(TRY(pathOf(file)).c_str()) == 0; }

Result<bool> createDirectory(Ref /*self*/, Ref file) { return mkdir(TRY(pathOf(file)).c_str(), 0777) == 0; }

Result<bool> renameFile(Ref /*self*/, Ref from, const Handle& to) {
  const std::string source = TRY(pathOf(from));
  return rename(source.c_str(), TRY(pathOf(to)).c_str()) == 0;
}

Result<Ref> listDirectory(Ref /*self*/, Ref file) {
  DIR* directory = opendir(TRY(pathOf(file)).c_str());
  if (directory == nullptr) {
    return Ref();
  }
  std::vector<std::string> names;
  while (const dirent* entry = readdir(directory)) {
    if (const std::string_view name = entry->d_name; name != "." && name != "..") {
      names.emplace_back(name);
    }
  }
  closedir(directory);
  const Handle array = TRY(heap::newArray(fileNameArrayClass, static_cast<int32_t>(names.size())));
  for (size_t index = 0; index < names.size(); ++index) {
    const Ref name = TRY(io::fromPlatform(names[index]));
    array->setElement(index, name);
  }
  return *array;
}

Result<int64_t> space(Ref /*self*/, Ref file, int32_t which) {
  struct statvfs status {};
  statvfs(TRY(pathOf(file)).c_str(), &status);
  const std::array totalFreeUsable{status.f_blocks, status.f_bfree, status.f_bavail};
  return static_cast<int64_t>(status.f_frsize * totalFreeUsable.at(which));
}

Result<int64_t> longestName(Ref /*self*/, Ref directory) {
  const int64_t length = directory ? pathconf(TRY(io::toPlatform(directory)).c_str(), _PC_NAME_MAX) : -1;
  return length < 0 ? NAME_MAX : length;
}

}  // namespace

NIB_NATIVES(unixFileSystemNatives, "java/io/UnixFileSystem", native<canonicalize>("canonicalize0"),
            native<booleanAttributes>("getBooleanAttributes0"), native<checkAccess>("checkAccess"),
            native<setPermission>("setPermission"), native<setReadOnly>("setReadOnly"),
            native<lastModified>("getLastModifiedTime"), native<setLastModified>("setLastModifiedTime"),
            native<fileLength>("getLength"), native<createExclusively>("createFileExclusively"),
            native<deleteFile>("delete0"), native<createDirectory>("createDirectory"),
            native<renameFile>("rename0"), native<listDirectory>("list"), native<space>("getSpace"),
            native<longestName>("getNameMax0"));

}  // namespace nib
