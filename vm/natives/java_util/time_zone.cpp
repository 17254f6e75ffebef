// java.util.TimeZone: the system's zone, from TZ, /etc/timezone or /etc/localtime.
#include <fmt/core.h>

#include <cstdlib>
#include <ctime>

#include "vm/natives/native.h"
#include "vm/runtime/strings.h"
#include "vm/support/files.h"

namespace nib {
namespace {

std::string configuredZone() {
  if (const char* variable = std::getenv("TZ"); variable != nullptr && *variable != '\0') {
    return variable + (*variable == ':' ? 1 : 0);
  }
  if (const std::string text = readSmallFile("/etc/timezone").value_or(""); !text.empty()) {
    return text.substr(0, text.find_first_of("\r\n"));
  }
  constexpr std::string_view kDatabase = "/zoneinfo/";
  const std::string file = realPath("/etc/localtime");
  const size_t database = file.find(kDatabase);
  return database == std::string::npos ? "" : file.substr(database + kDatabase.size());
}

std::string zoneOfOffset() {
  const time_t now = std::time(nullptr);
  tm local{};
  const long minutes = localtime_r(&now, &local) != nullptr ? local.tm_gmtoff / 60 : 0;
  return minutes == 0 ? "GMT"
                      : fmt::format("GMT{}{:02}:{:02}", minutes < 0 ? '-' : '+', std::abs(minutes) / 60,
                                    std::abs(minutes) % 60);
}

Result<Ref> systemZone() {
  const std::string zone = configuredZone();
  return newString(zone.empty() ? zoneOfOffset() : zone.substr(zone.starts_with("posix/") ? 6 : 0));
}

Result<Ref> systemOffsetZone() { return newString(zoneOfOffset()); }

}  // namespace

NIB_NATIVES(timeZoneNatives, "java/util/TimeZone", native<systemZone>("getSystemTimeZoneID"),
            native<systemOffsetZone>("getSystemGMTOffsetID"));

}  // namespace nib
