// What the socket natives share: addresses, options and the exceptions of java.net.
#pragma once

#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "vm/io/java_values.h"

namespace nib::io {

inline constexpr ErrorType kSocketException{"java/net/SocketException"};

// The subclass of SocketException that suits the error, with strerror's message.
Thrown raiseSocketError(int error = errno);
Status checkSocketCall(int result);

// Whether the machine has IPv6 and java.net.preferIPv4Stack allows it.
Result<bool> usesIpv6();

// An address of any family, in the kernel's form.
struct SocketAddress {
  union {
    sockaddr_storage storage{};
    sockaddr generic;
    sockaddr_in inet4;
    sockaddr_in6 inet6;
    sockaddr_un local;
  };
  socklen_t size = sizeof(sockaddr_storage);

  // From an InetAddress. An IPv6 socket takes an IPv4 address in its mapped form.
  static Result<SocketAddress> of(Ref inetAddress, int32_t port, bool forIpv6Socket);

  // From the 4 or 16 bytes of an Internet address.
  static SocketAddress ofBytes(std::string_view bytes, uint32_t scope = 0);

  // From the kernel's form of an Internet address.
  static SocketAddress copyOf(const sockaddr* address);

  static Result<SocketAddress> ofSocket(int fd);
  static Result<SocketAddress> ofPeer(int fd);

  int family() const { return generic.sa_family; }
  int32_t port() const { return ntohs(inet4.sin_port); }  // the same place in both families

  // 4 bytes for IPv4, mapped or not, and otherwise 16.
  std::string_view hostBytes() const;

  // Of a Unix domain address.
  std::string_view path() const;

  Result<Ref> toInetAddress(Ref hostName = {}) const;
  Result<Ref> toInetSocketAddress() const;
};

// These record the descriptor as a private one. acceptConnection may park.
int newSocket(int family, int type, int protocol = 0);
int acceptConnection(int listener, SocketAddress& peer);

// How a connect ended: 0 or an errno.
int connectError(int fd);

template <class T>
int setOption(int fd, int level, int name, const T& value) {
  return setsockopt(fd, level, name, &value, sizeof value);
}

template <class T>
Result<T> option(int fd, int level, int name) {
  T value{};
  socklen_t size = sizeof value;
  TRY(checked(getsockopt(fd, level, name, &value, &size), kSocketException));
  return value;
}

}  // namespace nib::io
