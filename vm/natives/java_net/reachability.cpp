// InetAddress.isReachable: an ICMP echo request where the process may send one, and otherwise a TCP
// connection to the echo port.
#include <netinet/icmp6.h>
#include <netinet/ip_icmp.h>

#include <algorithm>

#include "vm/io/descriptors.h"
#include "vm/io/sockets.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

constexpr uint16_t kEchoPort = 7;
constexpr int32_t kPingInterval = 1000;  // milliseconds

bool answersTcp(int fd, io::SocketAddress target, int32_t milliseconds) {
  target.inet4.sin_port = htons(kEchoPort);
  int error = connect(fd, &target.generic, target.size) == 0 ? 0 : errno;
  if (error == EINPROGRESS && io::awaitDescriptor(fd, POLLOUT, milliseconds) == io::Wake::kReady) {
    error = io::connectError(fd);
  }
  return error == 0 || error == ECONNREFUSED;
}

// The socket is connected, so all that it receives comes from the target, and any of it shows that the target
// is up. A late or lost request is made up for by the next.
bool answersPing(int fd, const io::SocketAddress& target, int32_t milliseconds) {
  icmphdr request{};  // ICMPv6 has the same layout, and there the kernel fills in the checksum.
  request.type = target.family() == AF_INET ? ICMP_ECHO : ICMP6_ECHO_REQUEST;
  request.checksum = htons(static_cast<uint16_t>(~(request.type << 8)));
  if (connect(fd, &target.generic, target.size) != 0) {
    return false;
  }
  do {
    if (send(fd, &request, sizeof request, 0) < 0) {
      return false;
    }
    if (io::awaitDescriptor(fd, POLLIN, std::min(milliseconds, kPingInterval)) == io::Wake::kReady) {
      char byte = 0;
      return recv(fd, &byte, 1, 0) >= 0;
    }
    milliseconds -= kPingInterval;
  } while (milliseconds > 0);
  return false;
}

Result<bool> isReachable(Ref /*self*/, Ref host, int32_t scope, int32_t milliseconds, Ref source,
                         int32_t hops, int32_t sourceScope) {
  const auto target = io::SocketAddress::ofBytes(io::bytesOf(host), std::max(scope, 0));
  const bool isIpv4 = target.family() == AF_INET;
  const int ping = io::newSocket(target.family(), SOCK_RAW, isIpv4 ? int{IPPROTO_ICMP} : int{IPPROTO_ICMPV6});
  const int fd = ping >= 0 ? ping : io::newSocket(target.family(), SOCK_STREAM);
  TRY(io::checkSocketCall(fd));
  if (hops > 0) {
    io::setOption(fd, isIpv4 ? IPPROTO_IP : IPPROTO_IPV6, isIpv4 ? IP_TTL : IPV6_UNICAST_HOPS, hops);
  }
  if (source) {
    const auto from = io::SocketAddress::ofBytes(io::bytesOf(source), std::max(sourceScope, 0));
    if (bind(fd, &from.generic, from.size) != 0) {
      const int error = errno;
      io::close(fd);
      return io::raiseSocketError(error);
    }
  }
  const bool answered =
      ping >= 0 ? answersPing(fd, target, milliseconds) : answersTcp(fd, target, milliseconds);
  io::close(fd);
  return answered;
}

Result<bool> isReachableByIpv4(Ref self, Ref host, int32_t milliseconds, Ref source, int32_t hops) {
  return isReachable(self, host, 0, milliseconds, source, hops, 0);
}

}  // namespace

NIB_NATIVES(inet4ReachabilityNatives, "java/net/Inet4AddressImpl", native<isReachableByIpv4>("isReachable0"));
NIB_NATIVES(inet6ReachabilityNatives, "java/net/Inet6AddressImpl", native<isReachable>("isReachable0"));

}  // namespace nib
