// sun.nio.ch.UnixDomainSockets. Paths are byte arrays.
#include "vm/io/descriptors.h"
#include "vm/io/sockets.h"
#include "vm/natives/native.h"
#include "vm/natives/sun_nio_ch/io_status.h"

namespace nib {
namespace {

constexpr int64_t kBacklogPause = 5;  // milliseconds

Result<io::SocketAddress> addressAtPath(Ref path) {
  io::SocketAddress address;
  if (path.length() + size_t{1} >= sizeof address.local.sun_path) {
    return raise(io::kSocketException, "Unix domain path too long");
  }
  address.local.sun_family = AF_UNIX;
  io::bytesOf(path).copy(address.local.sun_path, path.length());
  address.size = sizeof address.local;
  return address;
}

Result<int32_t> newLocalSocket() {
  const int fd = io::newSocket(AF_UNIX, SOCK_STREAM);
  TRY(io::checkSocketCall(fd));
  return fd;
}

Status bindToPath(Ref descriptor, Ref path) {
  const int fd = io::fdOf(descriptor);
  const io::SocketAddress address = TRY(addressAtPath(path));
  return io::checkSocketCall(bind(fd, &address.generic, address.size));
}

// No event tells that a listener's full backlog has room again, so a blocking connect keeps asking.
Result<int32_t> connectToPath(Ref descriptor, Ref path) {
  const int fd = io::fdOf(descriptor);
  const io::SocketAddress address = TRY(addressAtPath(path));
  while (connect(fd, &address.generic, address.size) != 0) {
    if (errno != EAGAIN || !io::isBlocking(fd)) {
      return io::raiseSocketError();
    }
    if (io::awaitDescriptor(-1, 0, kBacklogPause) == io::Wake::kCancelled) {
      return io_status::kInterrupted;
    }
  }
  return 1;
}

Result<int32_t> acceptLocal(Ref listener, const Handle& descriptor, const Handle& peerHolder) {
  io::SocketAddress peer;
  const int32_t fd = TRY(io_status::of(io::acceptConnection(io::fdOf(listener), peer)));
  if (fd < 0) {
    return fd;
  }
  io::descriptorNumber.set(descriptor, fd);
  const Ref path = TRY(io::newBytes(peer.path()));
  peerHolder->setElement(0, path);
  return 1;
}

Result<Ref> boundPath(Ref descriptor) {
  return io::newBytes(TRY(io::SocketAddress::ofSocket(io::fdOf(descriptor))).path());
}

}  // namespace

NIB_NATIVES(unixDomainNatives, "sun/nio/ch/UnixDomainSockets", native<io_status::constant<true>>("init"),
            native<newLocalSocket>("socket0"), native<bindToPath>("bind0"), native<connectToPath>("connect0"),
            native<acceptLocal>("accept0"), native<boundPath>("localAddress0"));

}  // namespace nib
