// What sun.net asks about the machine's network settings.
#include <unistd.h>

#include <climits>
#include <cstdlib>
#include <cstring>

#include "vm/io/descriptors.h"
#include "vm/io/java_values.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

// -1 leaves the choice to the library.
template <bool kIsUpper>
int32_t ephemeralPortBound() {
  const std::string range = io::readSystemFile("/proc/sys/net/ipv4/ip_local_port_range");
  char* rest = nullptr;
  const long lower = std::strtol(range.c_str(), &rest, 10);
  return range.empty() ? -1 : static_cast<int32_t>(kIsUpper ? std::strtol(rest, nullptr, 10) : lower);
}

Result<Ref> domainOfHost() {
  std::array<char, HOST_NAME_MAX + 1> name{};
  const char* dot = gethostname(name.data(), name.size()) == 0 ? std::strchr(name.data(), '.') : nullptr;
  return dot != nullptr ? io::fromPlatform(dot + 1) : Ref();
}

// They are GNOME's settings, which nib does not read. The proxy properties still apply.
bool hasDesktopProxies() { return false; }

}  // namespace

NIB_NATIVES(portConfigNatives, "sun/net/PortConfig", native<ephemeralPortBound<false>>("getLower0"),
            native<ephemeralPortBound<true>>("getUpper0"));

NIB_NATIVES(resolverNatives, "sun/net/dns/ResolverConfigurationImpl",
            native<domainOfHost>("fallbackDomain0"));

NIB_NATIVES(proxySelectorNatives, "sun/net/spi/DefaultProxySelector", native<hasDesktopProxies>("init"));

}  // namespace nib
