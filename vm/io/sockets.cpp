#include "vm/io/sockets.h"

#include <unistd.h>

#include <cstring>
#include <optional>

#include "vm/io/descriptors.h"
#include "vm/runtime/call.h"
#include "vm/runtime/strings.h"

namespace nib::io {
namespace {

constexpr int32_t kJavaIpv4Family = 1;
constexpr size_t kMappedPrefixSize = sizeof(in6_addr) - sizeof(in_addr);

constinit InstanceField<Ref> addressHolder{"java/net/InetAddress", "holder"};
constinit InstanceField<int32_t> heldFamily{"java/net/InetAddress$InetAddressHolder", "family"};
constinit InstanceField<int32_t> heldAddress{"java/net/InetAddress$InetAddressHolder", "address"};
constinit InstanceField<Ref> address6Holder{"java/net/Inet6Address", "holder6"};
constinit InstanceField<Ref> heldBytes{"java/net/Inet6Address$Inet6AddressHolder", "ipaddress"};
constinit InstanceField<int32_t> heldScope{"java/net/Inet6Address$Inet6AddressHolder", "scope_id"};
constinit KnownMethod newInet4Address{"java/net/Inet4Address", "<init>", "(Ljava/lang/String;[B)V"};
constinit KnownMethod newInet6Address{"java/net/Inet6Address", "<init>", "(Ljava/lang/String;[BI)V"};
constinit KnownMethod newInetSocketAddress{"java/net/InetSocketAddress", "<init>",
                                           "(Ljava/net/InetAddress;I)V"};
constinit KnownMethod booleanProperty{"java/lang/Boolean", "parseBoolean", "(Ljava/lang/String;)Z"};

ErrorType socketErrorType(int error) {
  switch (error) {
    case EPROTO:
      return {"java/net/ProtocolException"};
    case ECONNREFUSED:
    case ETIMEDOUT:
    case ENOTCONN:
      return {"java/net/ConnectException"};
    case EHOSTUNREACH:
      return {"java/net/NoRouteToHostException"};
    case EADDRINUSE:
    case EADDRNOTAVAIL:
    case EACCES:
      return {"java/net/BindException"};
    default:
      return kSocketException;
  }
}

// A kernel with IPv6 may still have it turned off on every interface. A server that inetd started on an IPv4
// socket keeps to IPv4.
bool machineHasIpv6() {
  if (SocketAddress input;
      getsockname(STDIN_FILENO, &input.generic, &input.size) == 0 && input.family() == AF_INET) {
    return false;
  }
  return !readSystemFile("/proc/net/if_inet6").empty();
}

std::string mappedToIpv6(std::string_view ipv4) {
  std::string bytes(sizeof(in6_addr), '\0');
  if (ipv4.find_first_not_of('\0') != std::string_view::npos) {  // The wildcard stands for both families.
    bytes.replace(kMappedPrefixSize - 2, 2, "\xff\xff").replace(kMappedPrefixSize, ipv4.size(), ipv4);
  }
  return bytes;
}

}  // namespace

Thrown raiseSocketError(int error) { return raiseErrno(socketErrorType(error), error); }

Status checkSocketCall(int result) { return result < 0 ? raiseSocketError() : Status(); }

Result<bool> usesIpv6() {
  static constinit std::optional<bool> answer;
  if (!answer) {
    const Ref preference = TRY(systemProperty("java.net.preferIPv4Stack", "false"));
    answer = !TRY(call<bool>(booleanProperty, preference)) && machineHasIpv6();
  }
  return *answer;
}

Result<SocketAddress> SocketAddress::of(Ref inetAddress, int32_t port, bool forIpv6Socket) {
  if (!inetAddress) {
    return raise(errors::kNullPointer);
  }
  SocketAddress address;
  if (const Ref holder = addressHolder.get(inetAddress); heldFamily.get(holder) == kJavaIpv4Family) {
    const uint32_t host = htonl(heldAddress.get(holder));
    const std::string_view bytes(reinterpret_cast<const char*>(&host), sizeof host);
    address = forIpv6Socket ? ofBytes(mappedToIpv6(bytes)) : ofBytes(bytes);
  } else if (forIpv6Socket) {
    const Ref holder6 = address6Holder.get(inetAddress);
    address = ofBytes(bytesOf(heldBytes.get(holder6)), heldScope.get(holder6));
  } else {
    return raise(kSocketException, "Protocol family unavailable");
  }
  address.inet4.sin_port = htons(port);
  return address;
}

SocketAddress SocketAddress::ofBytes(std::string_view bytes, uint32_t scope) {
  SocketAddress address;
  if (bytes.size() == sizeof(in_addr)) {
    address.inet4.sin_family = AF_INET;
    bytes.copy(reinterpret_cast<char*>(&address.inet4.sin_addr), sizeof(in_addr));
    address.size = sizeof(sockaddr_in);
  } else {
    address.inet6.sin6_family = AF_INET6;
    bytes.copy(reinterpret_cast<char*>(&address.inet6.sin6_addr), sizeof(in6_addr));
    address.inet6.sin6_scope_id = scope;
    address.size = sizeof(sockaddr_in6);
  }
  return address;
}

SocketAddress SocketAddress::copyOf(const sockaddr* address) {
  SocketAddress copy;
  copy.size = address->sa_family == AF_INET ? sizeof(sockaddr_in) : sizeof(sockaddr_in6);
  std::memcpy(&copy.storage, address, copy.size);
  return copy;
}

Result<SocketAddress> SocketAddress::ofSocket(int fd) {
  SocketAddress address;
  TRY(checkSocketCall(getsockname(fd, &address.generic, &address.size)));
  return address;
}

Result<SocketAddress> SocketAddress::ofPeer(int fd) {
  SocketAddress address;
  TRY(checkSocketCall(getpeername(fd, &address.generic, &address.size)));
  return address;
}

std::string_view SocketAddress::hostBytes() const {
  if (family() != AF_INET6) {
    return {reinterpret_cast<const char*>(&inet4.sin_addr), sizeof(in_addr)};
  }
  const std::string_view bytes(reinterpret_cast<const char*>(&inet6.sin6_addr), sizeof(in6_addr));
  return IN6_IS_ADDR_V4MAPPED(&inet6.sin6_addr) ? bytes.substr(kMappedPrefixSize) : bytes;
}

std::string_view SocketAddress::path() const {
  return {local.sun_path, strnlen(local.sun_path, sizeof local.sun_path)};
}

Result<Ref> SocketAddress::toInetAddress(Ref hostName) const {
  constexpr int32_t kNoScope = -1;
  const Handle name = hostName;
  const Ref bytes = TRY(newBytes(hostBytes()));
  if (bytes.length() == sizeof(in_addr)) {
    return construct(newInet4Address, name, bytes);
  }
  const auto scope = static_cast<int32_t>(inet6.sin6_scope_id);
  return construct(newInet6Address, name, bytes, scope != 0 ? scope : kNoScope);
}

Result<Ref> SocketAddress::toInetSocketAddress() const {
  return construct(newInetSocketAddress, TRY(toInetAddress()), port());
}

int newSocket(int family, int type, int protocol) {
  return adopt(socket(family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, protocol), Kind::kPrivate);
}

int acceptConnection(int listener, SocketAddress& peer) {
  const ssize_t fd = whenReady(listener, POLLIN, [&] {
    const int accepted = accept4(listener, &peer.generic, &peer.size, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (accepted < 0 && errno == ECONNABORTED) {
      errno = EAGAIN;
    }
    return accepted;
  });
  return adopt(static_cast<int>(fd), Kind::kPrivate);
}

int connectError(int fd) {
  int error = 0;
  socklen_t size = sizeof error;
  return getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &size) == 0 ? error : errno;
}

}  // namespace nib::io
