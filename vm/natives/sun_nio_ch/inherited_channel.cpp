// System.inheritedChannel: a socket that inetd or systemd passed as standard input.
#include <fcntl.h>

#include "vm/io/descriptors.h"
#include "vm/io/sockets.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

constexpr int32_t kUnknownToJava = -1;

Result<int32_t> duplicateInherited(int32_t fd) {
  return io::checked(io::adopt(fcntl(fd, F_DUPFD_CLOEXEC, 0), io::Kind::kUnknown));
}

Result<int32_t> replaceInherited(int32_t source, int32_t target) {
  return io::checked(io::replace(target, source));
}

// InheritedChannel's three modes equal O_RDONLY, O_WRONLY and O_RDWR.
Result<int32_t> openReplacement(Ref path, int32_t mode) {
  return io::checked(io::open(AT_FDCWD, TRY(io::toPlatform(path)).c_str(), mode));
}

Result<int32_t> closeInherited(int32_t fd) { return io::checked(io::close(fd)); }

int inheritedOption(int fd, int name) {
  int value = kUnknownToJava;
  socklen_t size = sizeof value;
  getsockopt(fd, SOL_SOCKET, name, &value, &size);
  return value;
}

int32_t inheritedType(int32_t fd) {
  const int type = inheritedOption(fd, SO_TYPE);
  return type == SOCK_STREAM || type == SOCK_DGRAM ? type : kUnknownToJava;
}

int32_t inheritedFamily(int32_t fd) {
  enum : int32_t { kInet = 1, kInet6, kUnix };
  switch (inheritedOption(fd, SO_DOMAIN)) {
    case AF_INET:
      return kInet;
    case AF_INET6:
      return kInet6;
    case AF_UNIX:
      return kUnix;
    default:
      return kUnknownToJava;
  }
}

// Of no family if the socket is not connected.
io::SocketAddress inheritedPeer(int fd) {
  io::SocketAddress peer;
  getpeername(fd, &peer.generic, &peer.size);
  return peer;
}

bool hasPeer(int32_t fd) { return inheritedPeer(fd).family() != AF_UNSPEC; }

Result<Ref> peerHost(int32_t fd) { return hasPeer(fd) ? inheritedPeer(fd).toInetAddress() : Ref(); }

Result<Ref> peerPath(int32_t fd) { return hasPeer(fd) ? io::newBytes(inheritedPeer(fd).path()) : Ref(); }

int32_t peerPort(int32_t fd) { return hasPeer(fd) ? inheritedPeer(fd).port() : kUnknownToJava; }

}  // namespace

NIB_NATIVES(inheritedChannelNatives, "sun/nio/ch/InheritedChannel", native<duplicateInherited>("dup"),
            native<replaceInherited>("dup2"), native<openReplacement>("open0"),
            native<closeInherited>("close0"), native<inheritedType>("soType0"),
            native<inheritedFamily>("addressFamily"), native<hasPeer>("isConnected"),
            native<peerHost>("inetPeerAddress0"), native<peerPath>("unixPeerAddress0"),
            native<peerPort>("peerPort0"));

}  // namespace nib
