#include "vm/launcher/class_path.h"

#include <unistd.h>

#include "vm/support/files.h"

namespace nib {

std::string expandWildcards(std::string_view classPath) {
  std::string expanded;
  for (const std::string& entry : splitAt(classPath, ':')) {
    const size_t sizeBefore = expanded.size();
    if ((entry == "*" || entry.ends_with("/*")) && access(entry.c_str(), F_OK) != 0) {
      const std::string directory = entry.substr(0, entry.size() - 1);
      for (const std::string& name : listDirectory(directory + ".")) {
        if ((name.ends_with(".jar") || name.ends_with(".JAR")) && name.find(':') == std::string::npos) {
          expanded.append(directory).append(name).append(":");
        }
      }
    }
    if (expanded.size() == sizeBefore) {
      expanded.append(entry).append(":");
    }
  }
  expanded.pop_back();
  return expanded;
}

}  // namespace nib
