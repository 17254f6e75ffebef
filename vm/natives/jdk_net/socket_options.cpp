// The options of jdk.net.ExtendedSocketOptions.
#include <netinet/tcp.h>

#include "vm/io/descriptors.h"
#include "vm/io/sockets.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

template <int kLevel, int kName>
struct ExtendedOption {
  static Result<int32_t> get(int32_t fd) { return io::option<int32_t>(fd, kLevel, kName); }

  static Result<int32_t> set(int32_t fd, int32_t value) {
    return io::checked(io::setOption(fd, kLevel, kName, value), io::kSocketException);
  }

  static bool isSupported() {
    const int fd = io::newSocket(AF_INET, SOCK_STREAM);
    int value = 0;
    socklen_t size = sizeof value;
    const bool isKnown = getsockopt(fd, kLevel, kName, &value, &size) == 0;
    io::close(fd);
    return isKnown;
  }
};

using KeepAliveProbes = ExtendedOption<IPPROTO_TCP, TCP_KEEPCNT>;
using KeepAliveTime = ExtendedOption<IPPROTO_TCP, TCP_KEEPIDLE>;
using KeepAliveInterval = ExtendedOption<IPPROTO_TCP, TCP_KEEPINTVL>;
using QuickAcknowledge = ExtendedOption<IPPROTO_TCP, TCP_QUICKACK>;
using ReceiveQueue = ExtendedOption<SOL_SOCKET, SO_INCOMING_NAPI_ID>;

// The user is in the upper half, and the group in the lower.
Result<int64_t> peerCredentials(int32_t fd) {
  const auto peer = TRY(io::option<ucred>(fd, SOL_SOCKET, SO_PEERCRED));
  if (peer.uid == static_cast<uid_t>(-1)) {
    return io::raiseErrno(io::kSocketException, ENOTCONN);
  }
  return int64_t{peer.uid} << 32 | peer.gid;
}

}  // namespace

// Earlier updates of JDK 17 spell two of the names with "keepAlive".
NIB_NATIVES(linuxSocketOptionNatives, "jdk/net/LinuxSocketOptions",
            native<KeepAliveTime::isSupported>("keepAliveOptionsSupported0"),
            native<KeepAliveProbes::get>("getTcpKeepAliveProbes0"),
            native<KeepAliveProbes::set>("setTcpKeepAliveProbes0"),
            native<KeepAliveProbes::get>("getTcpkeepAliveProbes0"),
            native<KeepAliveProbes::set>("setTcpkeepAliveProbes0"),
            native<KeepAliveTime::get>("getTcpKeepAliveTime0"),
            native<KeepAliveTime::set>("setTcpKeepAliveTime0"),
            native<KeepAliveInterval::get>("getTcpKeepAliveIntvl0"),
            native<KeepAliveInterval::set>("setTcpKeepAliveIntvl0"),
            native<QuickAcknowledge::isSupported>("quickAckSupported0"),
            native<QuickAcknowledge::get>("getQuickAck0"), native<QuickAcknowledge::set>("setQuickAck0"),
            native<ReceiveQueue::isSupported>("incomingNapiIdSupported0"),
            native<ReceiveQueue::get>("getIncomingNapiId0"), native<peerCredentials>("getSoPeerCred0"));

}  // namespace nib
