// The parts of sun.nio.fs that are Linux's own: the mount table, and inotify for the watch service.
#include <mntent.h>
#include <sys/inotify.h>
#include <sys/socket.h>

#include "vm/io/descriptors.h"
#include "vm/io/java_values.h"
#include "vm/natives/native.h"
#include "vm/natives/sun_nio_fs/unix_exception.h"

namespace nib {
namespace {

constinit InstanceField<Ref> mountName{"sun/nio/fs/UnixMountEntry", "name"};
constinit InstanceField<Ref> mountDirectory{"sun/nio/fs/UnixMountEntry", "dir"};
constinit InstanceField<Ref> mountType{"sun/nio/fs/UnixMountEntry", "fstype"};
constinit InstanceField<Ref> mountOptions{"sun/nio/fs/UnixMountEntry", "opts"};

Result<int32_t> nextMount(int64_t stream, const Handle& into, int64_t buffer, int32_t size) {
  mntent mount{};
  if (getmntent_r(io::pointer<FILE>(stream), &mount, io::pointer(buffer), size) == nullptr) {
    return -1;
  }
  for (const auto& [field, text] : {std::pair{&mountName, mount.mnt_fsname},
                                    {&mountDirectory, mount.mnt_dir},
                                    {&mountType, mount.mnt_type},
                                    {&mountOptions, mount.mnt_opts}}) {
    const Ref bytes = TRY(io::newBytes(text));
    field->set(into, bytes);
  }
  return 0;
}

int32_t watchEventSize() { return sizeof(inotify_event); }

Result<Ref> watchEventOffsets() {
  return io::newInts(std::array<int32_t, 5>{offsetof(inotify_event, wd), offsetof(inotify_event, mask),
                                            offsetof(inotify_event, cookie), offsetof(inotify_event, len),
                                            offsetof(inotify_event, name)});
}

int newWatcher() { return io::adopt(inotify_init1(IN_NONBLOCK | IN_CLOEXEC), io::Kind::kPrivate); }

Status newWakeupPair(Ref into) {
  const std::span<int> ends = into.elements<int>();
  TRY(unixResult(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, ends.data())));
  io::adopt(ends[0], io::Kind::kPrivate);
  io::adopt(ends[1], io::Kind::kPrivate);
  return {};
}

Result<int32_t> awaitEither(int32_t first, int32_t second) {
  std::array<pollfd, 2> requests{{{first, POLLIN, 0}, {second, POLLIN, 0}}};
  return unixResult(io::poll(requests, io::kForever));
}

}  // namespace

NIB_NATIVES(linuxNativeDispatcherNatives, "sun/nio/fs/LinuxNativeDispatcher", native<nothingToDo>("init"),
            native<SystemCall<setmntent, const char*, const char*>::run>("setmntent0"),
            native<nextMount>("getmntent0"), native<SystemCall<endmntent, FILE*>::run>("endmntent"));

NIB_NATIVES(linuxWatchServiceNatives, "sun/nio/fs/LinuxWatchService", native<watchEventSize>("eventSize"),
            native<watchEventOffsets>("eventOffsets"), native<SystemCall<newWatcher>::run>("inotifyInit"),
            native<SystemCall<inotify_add_watch, int, const char*, uint32_t>::run>("inotifyAddWatch"),
            native<SystemCall<inotify_rm_watch, int, int>::run>("inotifyRmWatch"),
            native<io::setBlocking>("configureBlocking"), native<newWakeupPair>("socketpair"),
            native<awaitEither>("poll"));

}  // namespace nib
