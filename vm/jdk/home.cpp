#include "vm/jdk/home.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "vm/support/files.h"

namespace nib {
namespace {

constexpr std::string_view kFeatureVersion = "17";

Problem checkJavaHome(const std::string& home) {
  constexpr std::string_view kKey = "\nJAVA_VERSION=\"";
  const std::string release = "\n" + readSmallFile(home + "/release").value_or("");
  const size_t key = release.find(kKey);
  if (key == std::string::npos) {
    return {"is not a JDK: it has no `release` file with a version"};
  }
  const size_t start = key + kKey.size();
  const std::string version = release.substr(start, release.find_first_of("\"\n", start) - start);
  if (version.substr(0, version.find_first_not_of("0123456789")) != kFeatureVersion) {
    return {fmt::format("is JDK {}, but nib needs JDK {}", version, kFeatureVersion)};
  }
  return {isRegularFile(home + "/lib/modules") ? "" : "is not a whole JDK: it has no lib/modules"};
}

std::vector<std::string> installedJavaHomes() {
  std::vector<std::string> homes;
  const char* path = std::getenv("PATH");
  for (const std::string& directory : splitAt(path != nullptr ? path : "", ':')) {
    if (const std::string java = realPath(directory + "/java"); !java.empty()) {
      homes.push_back(parentDirectory(parentDirectory(java)));
    }
  }
  for (const std::string directory :
       {"/usr/lib/jvm/", "/usr/lib64/jvm/", "/usr/java/", "/opt/java/", "/opt/"}) {
    std::vector<std::string> names = listDirectory(directory);
    std::sort(names.begin(), names.end());
    for (const std::string& name : names) {
      homes.push_back(directory + name);
    }
  }
  return homes;
}

}  // namespace

Problem findJavaHome(std::string& home) {
  const auto accept = [&](const std::string& candidate) {
    home = checkJavaHome(candidate) ? "" : realPath(candidate);
    return !home.empty();
  };
  if (const std::string given = home; !given.empty()) {
    return {accept(given) ? ""
                          : fmt::format("{} {}. Give --java-home the folder of a JDK {}, or leave it out.",
                                        given, checkJavaHome(given).message, kFeatureVersion)};
  }
  const char* variable = std::getenv("JAVA_HOME");
  if ((variable != nullptr && accept(variable)) || accept(NIB_BUILD_JAVA_HOME)) {
    return {};
  }
  if (const std::vector<std::string> homes = installedJavaHomes();
      std::any_of(homes.begin(), homes.end(), accept)) {
    return {};
  }
  return {
      fmt::format("no JDK {0} was found. Install openjdk-{0}-jdk-headless, or name one with --java-home=DIR.",
                  kFeatureVersion)};
}

}  // namespace nib
