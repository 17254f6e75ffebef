// The lock files of java.util.prefs. Failures are returned as errno values.
#include <fcntl.h>
#include <sys/stat.h>

#include "vm/io/descriptors.h"
#include "vm/io/java_values.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

// Returns {descriptor, 0} or {0, errno}.
Result<Ref> lockPreferences(Ref name, int32_t permissions, bool isShared) {
  const std::string path = TRY(io::toPlatform(name));
  const mode_t oldMask = umask(0);
  const int fd = open(path.c_str(), O_CLOEXEC | (isShared ? O_RDONLY : O_WRONLY | O_CREAT), permissions);
  umask(oldMask);
  if (fd >= 0 && io::lock(fd, isShared ? F_RDLCK : F_WRLCK, 0, 0, false) == 0) {
    return io::newInts(std::array{fd, 0});
  }
  const int error = errno;
  io::close(fd);
  return io::newInts(std::array{0, error});
}

// Closing releases the lock.
int32_t unlockPreferences(int32_t fd) { return io::close(fd) == 0 ? 0 : errno; }

Result<int32_t> setPreferencesMode(Ref name, int32_t permissions) {
  const std::string path = TRY(io::toPlatform(name));
  return chmod(path.c_str(), permissions) == 0 ? 0 : errno;
}

}  // namespace

NIB_NATIVES(preferencesNatives, "java/util/prefs/FileSystemPreferences", native<lockPreferences>("lockFile0"),
            native<unlockPreferences>("unlockFile0"), native<setPreferencesMode>("chmod"));

}  // namespace nib
