// sun.nio.ch.Net, which serves Socket, ServerSocket and DatagramSocket as well as their channels.
#include <netinet/ip.h>
#include <sys/ioctl.h>

#include <algorithm>

#include "vm/io/descriptors.h"
#include "vm/io/sockets.h"
#include "vm/natives/native.h"
#include "vm/natives/sun_nio_ch/io_status.h"

namespace nib {
namespace {

using io::checkSocketCall;
using io::fdOf;
using io::SocketAddress;
using io_status::constant;

Result<int32_t> newInternetSocket(bool prefersIpv6, bool isStream, bool reusesAddress) {
  const bool isIpv6 = prefersIpv6 && TRY(io::usesIpv6());
  const int fd = io::newSocket(isIpv6 ? AF_INET6 : AF_INET, isStream ? SOCK_STREAM : SOCK_DGRAM);
  TRY(checkSocketCall(fd));
  if (isIpv6) {
    io::setOption(fd, IPPROTO_IPV6, IPV6_V6ONLY, 0);
  }
  if (reusesAddress) {
    io::setOption(fd, SOL_SOCKET, SO_REUSEADDR, 1);
  }
  if (!isStream) {  // Receive only the groups that this socket has joined, and send no further than the link.
    io::setOption(fd, IPPROTO_IP, IP_MULTICAST_ALL, 0);
    if (isIpv6) {
      io::setOption(fd, IPPROTO_IPV6, IPV6_MULTICAST_ALL, 0);
      io::setOption(fd, IPPROTO_IPV6, IPV6_MULTICAST_HOPS, 1);
    }
  }
  return fd;
}

Result<SocketAddress> endpoint(const Handle& host, int32_t port, bool prefersIpv6) {
  const bool isIpv6 = prefersIpv6 && TRY(io::usesIpv6());
  return SocketAddress::of(host, port, isIpv6);
}

Status bindSocket(const Handle& descriptor, bool prefersIpv6, bool /*isExclusive*/, const Handle& host,
                  int32_t port) {
  const SocketAddress address = TRY(endpoint(host, port, prefersIpv6));
  return checkSocketCall(bind(fdOf(descriptor), &address.generic, address.size));
}

Status listenOn(Ref descriptor, int32_t backlog) {
  return checkSocketCall(listen(fdOf(descriptor), backlog));
}

// The library itself waits for a connection in progress, also on a blocking socket.
Result<int32_t> beginConnect(bool prefersIpv6, const Handle& descriptor, const Handle& host, int32_t port) {
  const SocketAddress address = TRY(endpoint(host, port, prefersIpv6));
  if (connect(fdOf(descriptor), &address.generic, address.size) == 0) {
    return 1;
  }
  return errno == EINPROGRESS ? Result<int32_t>(io_status::kUnavailable) : io::raiseSocketError();
}

// Callers that wait go on to try their operation, so the events asked for may stand for those that came.
int32_t awaitEvents(Ref descriptor, int32_t events, int64_t milliseconds) {
  io::noteOutsideTiming();
  if (milliseconds == 0) {
    return io::readyEvents(fdOf(descriptor), events);
  }
  const io::Wake wake = io::awaitDescriptor(fdOf(descriptor), events, std::max(milliseconds, io::kForever));
  return wake == io::Wake::kReady ? events : 0;
}

Status checkConnected(int32_t fd) {
  const int error = io::connectError(fd);
  return error == 0 ? Status() : io::raiseSocketError(error);
}

Result<bool> finishConnect(Ref descriptor, int64_t milliseconds) {
  const int fd = fdOf(descriptor);
  if (milliseconds != 0) {
    awaitEvents(descriptor, POLLOUT, milliseconds);
  }
  const int events = io::readyEvents(fd, POLLOUT);
  if (events == 0) {
    return false;
  }
  TRY(checkConnected(fd));
  return (events & POLLHUP) == 0 ? Result<bool>(true) : io::raiseSocketError(ENOTCONN);
}

Result<int32_t> acceptInternet(Ref listener, const Handle& descriptor, const Handle& peerHolder) {
  SocketAddress peer;
  const int32_t fd = TRY(io_status::of(io::acceptConnection(fdOf(listener), peer)));
  if (fd < 0) {
    return fd;
  }
  const Result<Ref> address = peer.toInetSocketAddress();
  if (address.failed()) {
    io::close(fd);
    return Thrown{};
  }
  io::descriptorNumber.set(descriptor, fd);
  peerHolder->setElement(0, address.value());
  return 1;
}

// Net's three constants equal SHUT_RD, SHUT_WR and SHUT_RDWR.
Status shutDown(Ref descriptor, int32_t direction) {
  return shutdown(fdOf(descriptor), direction) == 0 || errno == ENOTCONN ? Status() : io::raiseSocketError();
}

template <auto kAddressOf>
Result<int32_t> portOf(Ref descriptor) {
  return TRY(kAddressOf(fdOf(descriptor))).port();
}

template <auto kAddressOf>
Result<Ref> hostOf(Ref descriptor) {
  return TRY(kAddressOf(fdOf(descriptor))).toInetAddress();
}

// Linux reports twice the buffer size that was set, counting its own bookkeeping.
Result<int32_t> intOption(Ref descriptor, bool converts, int32_t level, int32_t name) {
  if (level == SOL_SOCKET && name == SO_LINGER) {
    const auto value = TRY(io::option<linger>(fdOf(descriptor), level, name));
    return value.l_onoff != 0 ? value.l_linger : -1;
  }
  const int32_t value = TRY(io::option<int32_t>(fdOf(descriptor), level, name));
  return converts && level == SOL_SOCKET && (name == SO_SNDBUF || name == SO_RCVBUF) ? value / 2 : value;
}

Result<int32_t> setIntOption(Ref descriptor, bool converts, int32_t level, int32_t name, int32_t value) {
  const int fd = fdOf(descriptor);
  if (level == SOL_SOCKET && name == SO_LINGER) {
    io::setLingering(fd, value > 0);
    return io::checked(io::setOption(fd, level, name, linger{value >= 0 ? 1 : 0, std::max(value, 0)}),
                       io::kSocketException);
  }
  if (converts && level == IPPROTO_IP && name == IP_TOS) {
    value &= IPTOS_TOS_MASK | IPTOS_PREC_MASK;
  }
  return io::checked(io::setOption(fd, level, name, value), io::kSocketException);
}

Result<int32_t> availableBytes(Ref descriptor) {
  io::noteOutsideTiming();
  int count = 0;
  TRY(checkSocketCall(ioctl(fdOf(descriptor), FIONREAD, &count)));
  return count;
}

Result<int32_t> sendUrgent(Ref descriptor, int8_t byte) {
  const int fd = fdOf(descriptor);
  return io_status::of(
      io::whenReady(fd, POLLOUT, [&] { return send(fd, &byte, 1, MSG_OOB | MSG_DONTWAIT); }));
}

bool discardUrgent(Ref descriptor) {
  char byte = 0;
  return recv(fdOf(descriptor), &byte, 1, MSG_OOB | MSG_DONTWAIT) > 0;
}

}  // namespace

NIB_NATIVES(netNatives, "sun/nio/ch/Net", native<newInternetSocket>("socket0"), native<bindSocket>("bind0"),
            native<listenOn>("listen"), native<beginConnect>("connect0"), native<acceptInternet>("accept"),
            native<awaitEvents>("poll", "(Ljava/io/FileDescriptor;IJ)I"),
            native<finishConnect>("pollConnect"), native<shutDown>("shutdown"),
            native<portOf<SocketAddress::ofSocket>>("localPort"),
            native<hostOf<SocketAddress::ofSocket>>("localInetAddress"),
            native<portOf<SocketAddress::ofPeer>>("remotePort"),
            native<hostOf<SocketAddress::ofPeer>>("remoteInetAddress"), native<intOption>("getIntOption0"),
            native<setIntOption>("setIntOption0"), native<availableBytes>("available"),
            native<sendUrgent>("sendOOB"), native<discardUrgent>("discardOOB"));

// What Linux can do, and its constants.
NIB_NATIVES(netPlatformNatives, "sun/nio/ch/Net", native<io::usesIpv6>("isIPv6Available0"),
            native<constant<true>>("isReusePortAvailable0"), native<constant<-1>>("isExclusiveBindAvailable"),
            native<constant<false>>("shouldShutdownWriteBeforeClose0"),
            native<constant<true>>("shouldSetBothIPv4AndIPv6Options0"),
            native<constant<true>>("canIPv6SocketJoinIPv4Group0"),
            native<constant<false>>("canJoin6WithIPv4Group0"),
            native<constant<true>>("canUseIPv6OptionsWithIPv4LocalAddress0"),
            native<constant<POLLIN>>("pollinValue"), native<constant<POLLOUT>>("polloutValue"),
            native<constant<POLLERR>>("pollerrValue"), native<constant<POLLHUP>>("pollhupValue"),
            native<constant<POLLNVAL>>("pollnvalValue"), native<constant<POLLOUT>>("pollconnValue"));

NIB_NATIVES(nativeSocketAddressNatives, "sun/nio/ch/NativeSocketAddress", native<constant<AF_INET>>("AFINET"),
            native<constant<AF_INET6>>("AFINET6"), native<constant<sizeof(sockaddr_in)>>("sizeofSockAddr4"),
            native<constant<sizeof(sockaddr_in6)>>("sizeofSockAddr6"),
            native<constant<sizeof(sa_family_t)>>("sizeofFamily"),
            native<constant<offsetof(sockaddr, sa_family)>>("offsetFamily"),
            native<constant<offsetof(sockaddr_in, sin_port)>>("offsetSin4Port"),
            native<constant<offsetof(sockaddr_in, sin_addr)>>("offsetSin4Addr"),
            native<constant<offsetof(sockaddr_in6, sin6_port)>>("offsetSin6Port"),
            native<constant<offsetof(sockaddr_in6, sin6_addr)>>("offsetSin6Addr"),
            native<constant<offsetof(sockaddr_in6, sin6_scope_id)>>("offsetSin6ScopeId"),
            native<constant<offsetof(sockaddr_in6, sin6_flowinfo)>>("offsetSin6FlowInfo"));

NIB_NATIVES(asynchronousSocketNatives, "sun/nio/ch/UnixAsynchronousSocketChannelImpl",
            native<checkConnected>("checkConnect"));

}  // namespace nib
