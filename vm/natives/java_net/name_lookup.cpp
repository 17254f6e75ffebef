// InetAddress's name service. The resolver has no non-blocking form, so each query runs aside.
#include <netdb.h>
#include <unistd.h>

#include <algorithm>
#include <vector>

#include "vm/io/parking.h"
#include "vm/io/sockets.h"
#include "vm/natives/native.h"
#include "vm/runtime/arrays.h"

namespace nib {
namespace {

constexpr ErrorType kUnknownHost{"java/net/UnknownHostException"};

constinit KnownClass inetAddressClass{"java/net/InetAddress"};
constinit StaticField<int32_t> familyPreference{"java/net/InetAddress", "preferIPv6Address"};

Result<Ref> localHostName() {
  std::array<char, NI_MAXHOST> name{};
  return io::fromPlatform(gethostname(name.data(), name.size()) == 0 ? name.data() : "localhost");
}

void orderByPreference(std::vector<io::SocketAddress>& addresses) {
  enum : int32_t { kIpv4First, kIpv6First, kResolversOrder };
  if (const int32_t preference = familyPreference.get(); preference != kResolversOrder) {
    const int first = preference == kIpv4First ? AF_INET : AF_INET6;
    std::stable_partition(addresses.begin(), addresses.end(),
                          [=](const io::SocketAddress& address) { return address.family() == first; });
  }
}

template <int kFamily>
Result<Ref> addressesOfHost(Ref /*self*/, const Handle& hostName) {
  const std::string name = TRY(io::toPlatform(hostName));
  addrinfo hints{};
  hints.ai_family = kFamily;
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* answers = nullptr;
  int error = 0;
  io::runAside([&] { error = getaddrinfo(name.c_str(), nullptr, &hints, &answers); });
  if (error != 0) {
    return raise(kUnknownHost, "{}: {}", name, gai_strerror(error));
  }
  std::vector<io::SocketAddress> addresses;
  for (const addrinfo* answer = answers; answer != nullptr; answer = answer->ai_next) {
    const auto address = io::SocketAddress::copyOf(answer->ai_addr);
    if (std::ranges::count(addresses, address.hostBytes(), &io::SocketAddress::hostBytes) == 0) {
      addresses.push_back(address);
    }
  }
  freeaddrinfo(answers);
  orderByPreference(addresses);
  return newArrayOf(inetAddressClass, addresses,
                    [&](const io::SocketAddress& address) { return address.toInetAddress(hostName); });
}

Result<Ref> nameOfAddress(Ref /*self*/, Ref bytes) {
  const auto address = io::SocketAddress::ofBytes(io::bytesOf(bytes));
  std::array<char, NI_MAXHOST> name{};
  int error = 0;
  io::runAside([&] {
    error = getnameinfo(&address.generic, address.size, name.data(), name.size(), nullptr, 0, NI_NAMEREQD);
  });
  return error == 0 ? io::fromPlatform(name.data()) : raise(kUnknownHost);
}

}  // namespace

NIB_NATIVES(inet4LookupNatives, "java/net/Inet4AddressImpl", native<localHostName>("getLocalHostName"),
            native<addressesOfHost<AF_INET>>("lookupAllHostAddr"), native<nameOfAddress>("getHostByAddr"));

NIB_NATIVES(inet6LookupNatives, "java/net/Inet6AddressImpl", native<localHostName>("getLocalHostName"),
            native<addressesOfHost<AF_UNSPEC>>("lookupAllHostAddr"), native<nameOfAddress>("getHostByAddr"));

NIB_NATIVES(inetFactoryNatives, "java/net/InetAddressImplFactory", native<io::usesIpv6>("isIPv6Supported"));
NIB_NATIVES(inetAddressNatives, "java/net/InetAddress", native<nothingToDo>("init", "()V"));
NIB_NATIVES(inet4AddressNatives, "java/net/Inet4Address", native<nothingToDo>("init", "()V"));
NIB_NATIVES(inet6AddressNatives, "java/net/Inet6Address", native<nothingToDo>("init", "()V"));
NIB_NATIVES(datagramPacketNatives, "java/net/DatagramPacket", native<nothingToDo>("init", "()V"));

}  // namespace nib
