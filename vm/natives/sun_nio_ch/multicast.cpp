// The multicast options of sun.nio.ch.Net. IPv4 addresses arrive as ints, and IPv6 ones as byte[16].
#include "vm/io/sockets.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

template <class T>
Result<int32_t> setMulticastOption(Ref descriptor, int level, int name, const T& value) {
  TRY(io::checkSocketCall(io::setOption(io::fdOf(descriptor), level, name, value)));
  return 0;
}

in_addr ipv4(int32_t address) { return {htonl(address)}; }

io::SocketAddress ipv6(Ref bytes) { return io::SocketAddress::ofBytes(io::bytesOf(bytes)); }

Result<int32_t> setSource4(int name, Ref descriptor, int32_t group, int32_t interface, int32_t source) {
  return setMulticastOption(descriptor, IPPROTO_IP, name,
                            ip_mreq_source{ipv4(group), ipv4(interface), ipv4(source)});
}

Result<int32_t> setSource6(int name, Ref descriptor, Ref group, int32_t index, Ref source) {
  return setMulticastOption(
      descriptor, IPPROTO_IPV6, name,
      group_source_req{static_cast<uint32_t>(index), ipv6(group).storage, ipv6(source).storage});
}

Result<int32_t> joinOrDrop4(bool joins, Ref descriptor, int32_t group, int32_t interface, int32_t source) {
  if (source != 0) {
    return setSource4(joins ? IP_ADD_SOURCE_MEMBERSHIP : IP_DROP_SOURCE_MEMBERSHIP, descriptor, group,
                      interface, source);
  }
  return setMulticastOption(descriptor, IPPROTO_IP, joins ? IP_ADD_MEMBERSHIP : IP_DROP_MEMBERSHIP,
                            ip_mreqn{ipv4(group), ipv4(interface), 0});
}

Result<int32_t> joinOrDrop6(bool joins, Ref descriptor, Ref group, int32_t index, Ref source) {
  if (source) {
    return setSource6(joins ? MCAST_JOIN_SOURCE_GROUP : MCAST_LEAVE_SOURCE_GROUP, descriptor, group, index,
                      source);
  }
  return setMulticastOption(descriptor, IPPROTO_IPV6, joins ? IPV6_ADD_MEMBERSHIP : IPV6_DROP_MEMBERSHIP,
                            ipv6_mreq{ipv6(group).inet6.sin6_addr, static_cast<unsigned>(index)});
}

Result<int32_t> blockOrUnblock4(bool blocks, Ref descriptor, int32_t group, int32_t interface,
                                int32_t source) {
  return setSource4(blocks ? IP_BLOCK_SOURCE : IP_UNBLOCK_SOURCE, descriptor, group, interface, source);
}

Result<int32_t> blockOrUnblock6(bool blocks, Ref descriptor, Ref group, int32_t index, Ref source) {
  return setSource6(blocks ? MCAST_BLOCK_SOURCE : MCAST_UNBLOCK_SOURCE, descriptor, group, index, source);
}

Result<int32_t> setInterface4(Ref descriptor, int32_t address) {
  return setMulticastOption(descriptor, IPPROTO_IP, IP_MULTICAST_IF, ipv4(address));
}

Result<int32_t> setInterface6(Ref descriptor, int32_t index) {
  return setMulticastOption(descriptor, IPPROTO_IPV6, IPV6_MULTICAST_IF, index);
}

Result<int32_t> interface4(Ref descriptor) {
  const auto address = TRY(io::option<in_addr>(io::fdOf(descriptor), IPPROTO_IP, IP_MULTICAST_IF));
  return static_cast<int32_t>(ntohl(address.s_addr));
}

Result<int32_t> interface6(Ref descriptor) {
  return io::option<int32_t>(io::fdOf(descriptor), IPPROTO_IPV6, IPV6_MULTICAST_IF);
}

}  // namespace

NIB_NATIVES(multicastNatives, "sun/nio/ch/Net", native<joinOrDrop4>("joinOrDrop4"),
            native<joinOrDrop6>("joinOrDrop6"), native<blockOrUnblock4>("blockOrUnblock4"),
            native<blockOrUnblock6>("blockOrUnblock6"), native<setInterface4>("setInterface4"),
            native<setInterface6>("setInterface6"), native<interface4>("getInterface4"),
            native<interface6>("getInterface6"));

}  // namespace nib
