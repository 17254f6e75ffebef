// java.net.NetworkInterface. As on HotSpot, only interfaces that have an Internet address exist, and they and
// their addresses are listed in the reverse of the kernel's order.
#include <ifaddrs.h>
#include <net/if.h>
#include <net/if_arp.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <bit>
#include <optional>
#include <vector>

#include "vm/io/descriptors.h"
#include "vm/io/sockets.h"
#include "vm/natives/native.h"
#include "vm/runtime/arrays.h"
#include "vm/runtime/call.h"

namespace nib {
namespace {

constexpr const char* kInterface = "java/net/NetworkInterface";
constexpr const char* kBinding = "java/net/InterfaceAddress";

constinit KnownClass interfaceClass{kInterface};
constinit KnownClass bindingClass{kBinding};
constinit KnownClass hostAddressClass{"java/net/InetAddress"};
constinit KnownMethod newInterface{kInterface, "<init>", "(Ljava/lang/String;I[Ljava/net/InetAddress;)V"};
constinit KnownMethod newBinding{kBinding, "<init>", "()V"};
constinit InstanceField<Ref> interfaceDisplayName{kInterface, "displayName"};
constinit InstanceField<Ref> interfaceBindings{kInterface, "bindings"};
constinit InstanceField<Ref> interfaceChildren{kInterface, "childs"};
constinit InstanceField<Ref> interfaceParent{kInterface, "parent"};
constinit InstanceField<bool> interfaceIsVirtual{kInterface, "virtual"};
constinit InstanceField<Ref> bindingAddress{kBinding, "address"};
constinit InstanceField<Ref> bindingBroadcast{kBinding, "broadcast"};
constinit InstanceField<int16_t> bindingPrefixLength{kBinding, "maskLength"};
constinit InstanceField<Ref> scopedHolder{"java/net/Inet6Address", "holder6"};
constinit InstanceField<Ref> scopeInterface{"java/net/Inet6Address$Inet6AddressHolder", "scope_ifname"};

struct Binding {
  io::SocketAddress address;
  std::optional<io::SocketAddress> broadcast;
  int16_t prefixLength = 0;
};

// An alias such as eth0:1 is a child of eth0, which has its addresses too.
struct Interface {
  std::string name;
  int32_t index;
  std::vector<Binding> bindings;
  std::vector<Interface> aliases;
};

Interface& findOrAdd(std::vector<Interface>& interfaces, const std::string& name, int32_t index) {
  const auto found = std::ranges::find(interfaces, name, &Interface::name);
  return found != interfaces.end() ? *found : *interfaces.insert(interfaces.begin(), {name, index, {}, {}});
}

Binding bindingOf(const ifaddrs& entry, int32_t index) {
  Binding binding{io::SocketAddress::copyOf(entry.ifa_addr), std::nullopt};
  const auto mask = io::SocketAddress::copyOf(entry.ifa_netmask);
  for (const char byte : mask.hostBytes()) {
    binding.prefixLength =
        static_cast<int16_t>(binding.prefixLength + std::popcount(static_cast<uint8_t>(byte)));
  }
  if (binding.address.family() == AF_INET6) {
    binding.address.inet6.sin6_scope_id = index;
  } else if ((entry.ifa_flags & IFF_BROADCAST) != 0 && entry.ifa_broadaddr != nullptr) {
    binding.broadcast = io::SocketAddress::copyOf(entry.ifa_broadaddr);
  }
  return binding;
}

Result<std::vector<Interface>> listInterfaces() {
  const bool withIpv6 = TRY(io::usesIpv6());
  ifaddrs* entries = nullptr;
  TRY(io::checked(getifaddrs(&entries), io::kSocketException));
  std::vector<Interface> interfaces;
  for (const ifaddrs* entry = entries; entry != nullptr; entry = entry->ifa_next) {
    const int family = entry->ifa_addr != nullptr ? entry->ifa_addr->sa_family : AF_UNSPEC;
    if (family != AF_INET && (family != AF_INET6 || !withIpv6)) {
      continue;
    }
    const std::string name = entry->ifa_name;
    const std::string device = name.substr(0, name.find(':'));
    const auto index = static_cast<int32_t>(if_nametoindex(device.c_str()));
    const Binding binding = bindingOf(*entry, index);
    Interface& interface = findOrAdd(interfaces, device, index);
    interface.bindings.insert(interface.bindings.begin(), binding);
    if (name != device) {
      findOrAdd(interface.aliases, name, index).bindings.push_back(binding);
    }
  }
  freeifaddrs(entries);
  return interfaces;
}

Result<Ref> bindingToJava(const Binding& binding, const Handle& host) {
  const Handle broadcast = binding.broadcast ? TRY(binding.broadcast->toInetAddress()) : Ref();
  const Ref object = TRY(construct(newBinding));
  bindingAddress.set(object, host);
  bindingBroadcast.set(object, broadcast);
  bindingPrefixLength.set(object, binding.prefixLength);
  return object;
}

Result<Ref> interfaceToJava(const Interface& interface, const Handle& parent = {}) {
  const Handle name = TRY(io::fromPlatform(interface.name));
  const Handle hosts = TRY(newArrayOf(hostAddressClass, interface.bindings, [](const Binding& binding) {
    return binding.address.toInetAddress();
  }));
  const Handle object = TRY(construct(newInterface, name, interface.index, hosts));
  interfaceDisplayName.set(object, name);
  interfaceParent.set(object, parent);
  interfaceIsVirtual.set(object, static_cast<bool>(parent));
  size_t position = 0;
  const Ref bindings = TRY(newArrayOf(bindingClass, interface.bindings, [&](const Binding& binding) {
    const Ref host = hosts->element(position++);
    if (binding.address.hostBytes().size() == sizeof(in6_addr)) {
      scopeInterface.set(scopedHolder.get(host), object);
    }
    return bindingToJava(binding, host);
  }));
  interfaceBindings.set(object, bindings);
  const Ref children = TRY(newArrayOf(interfaceClass, interface.aliases, [&](const Interface& alias) {
    return interfaceToJava(alias, object);
  }));
  interfaceChildren.set(object, children);
  return *object;
}

Result<Ref> allInterfaces() {
  const std::vector<Interface> interfaces = TRY(listInterfaces());
  if (interfaces.empty()) {
    return Ref();
  }
  return newArrayOf(interfaceClass, interfaces,
                    [](const Interface& interface) { return interfaceToJava(interface); });
}

// The first interface that matches, or else the first alias; null if there is none.
template <class Matches>
Result<Ref> findInterface(Matches matches) {
  for (const Interface& interface : TRY(listInterfaces())) {
    if (matches(interface)) {
      return interfaceToJava(interface);
    }
    if (const auto alias = std::ranges::find_if(interface.aliases, matches);
        alias != interface.aliases.end()) {
      return interfaceChildren.get(TRY(interfaceToJava(interface)))
          .element(alias - interface.aliases.begin());
    }
  }
  return Ref();
}

Result<Ref> interfaceByName(Ref name) {
  const std::string wanted = TRY(io::toPlatform(name));
  return findInterface([&](const Interface& interface) { return interface.name == wanted; });
}

Result<Ref> interfaceByIndex(int32_t index) {
  return findInterface([=](const Interface& interface) { return interface.index == index; });
}

Result<Ref> interfaceByAddress(Ref host) {
  const io::SocketAddress wanted = TRY(io::SocketAddress::of(host, 0, true));
  return findInterface([&](const Interface& interface) {
    return std::ranges::any_of(interface.bindings, [&](const Binding& binding) {
      return binding.address.hostBytes() == wanted.hostBytes();
    });
  });
}

Result<bool> isOwnAddress(Ref host) { return static_cast<bool>(TRY(interfaceByAddress(host))); }

Result<ifreq> askInterface(Ref name, unsigned long question) {
  ifreq request{};
  TRY(io::toPlatform(name)).copy(request.ifr_name, IFNAMSIZ - 1);
  const int fd = TRY(io::checked(io::newSocket(AF_INET, SOCK_DGRAM), io::kSocketException));
  const int error = ioctl(fd, question, &request) == 0 ? 0 : errno;
  io::close(fd);
  return error == 0 ? Result<ifreq>(request) : io::raiseErrno(io::kSocketException, error);
}

template <int kFlags>
Result<bool> hasInterfaceFlags(Ref name) {
  return (TRY(askInterface(name, SIOCGIFFLAGS)).ifr_flags & kFlags) == kFlags;
}

Result<int32_t> transmissionUnit(Ref name) { return TRY(askInterface(name, SIOCGIFMTU)).ifr_mtu; }

// Null if it is all zeros.
Result<Ref> hardwareAddress(Ref /*host*/, Ref name) {
  const ifreq answer = TRY(askInterface(name, SIOCGIFHWADDR));
  const std::string_view bytes(answer.ifr_hwaddr.sa_data, IFHWADDRLEN);
  return bytes.find_first_not_of('\0') == std::string_view::npos ? Ref() : io::newBytes(bytes);
}

}  // namespace

NIB_NATIVES(networkInterfaceNatives, kInterface, native<nothingToDo>("init"), native<allInterfaces>("getAll"),
            native<interfaceByName>("getByName0"), native<interfaceByIndex>("getByIndex0"),
            native<interfaceByAddress>("getByInetAddress0"), native<isOwnAddress>("boundInetAddress0"),
            native<hasInterfaceFlags<IFF_UP | IFF_RUNNING>>("isUp0"),
            native<hasInterfaceFlags<IFF_LOOPBACK>>("isLoopback0"),
            native<hasInterfaceFlags<IFF_MULTICAST>>("supportsMulticast0"),
            native<hasInterfaceFlags<IFF_POINTOPOINT>>("isP2P0"), native<transmissionUnit>("getMTU0"),
            native<hardwareAddress>("getMacAddr0"));

}  // namespace nib
