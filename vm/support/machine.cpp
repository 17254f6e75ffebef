#include "vm/support/machine.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <vector>

#include "vm/support/address_space.h"
#include "vm/support/files.h"

namespace nib {
namespace {

// A container may see its own group at the mount point, so a folder that is missing is passed over.
size_t leastLimitAbove(const std::string& mount, std::string group, const char* file) {
  size_t least = SIZE_MAX;
  for (group += group.ends_with('/') ? "" : "/"; !group.empty();
       group.erase(group.size() > 1 ? group.rfind('/', group.size() - 2) + 1 : 0)) {
    const std::string text = readSmallFile(std::string(mount).append(group).append(file)).value_or("");
    size_t limit = SIZE_MAX;  // which "max" leaves as it is
    std::from_chars(text.data(), text.data() + text.size(), limit);
    least = std::min(least, limit);
  }
  return least;
}

}  // namespace

size_t usableProcessors() {
  cpu_set_t usable;
  return sched_getaffinity(0, sizeof usable, &usable) == 0 ? CPU_COUNT(&usable)
                                                           : sysconf(_SC_NPROCESSORS_ONLN);
}

size_t usableMemory() {
  static const size_t usable = std::min(sysconf(_SC_PHYS_PAGES) * kPageSize, containerMemoryLimit(""));
  return usable;
}

size_t containerMemoryLimit(const std::string& root) {
  const std::string mount = root + "/sys/fs/cgroup";
  // Each line is "number:controllers:group". That of version 2 comes last and names no controller.
  for (const std::string& line : splitAt(readSmallFile(root + "/proc/self/cgroup").value_or(""), '\n')) {
    const std::vector<std::string> parts = splitAt(line, ':');
    if (parts.size() == 3 && parts[1] == "memory") {
      return leastLimitAbove(mount + "/memory", parts[2], "memory.limit_in_bytes");
    }
    if (parts.size() == 3 && parts[1].empty()) {
      return leastLimitAbove(mount, parts[2], "memory.max");
    }
  }
  return SIZE_MAX;
}

}  // namespace nib
