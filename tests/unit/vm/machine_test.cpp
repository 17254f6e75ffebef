#include <catch2/catch.hpp>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>

#include "vm/support/files.h"
#include "vm/support/machine.h"

namespace nib {
namespace {

// The files are named from /sys/fs/cgroup.
size_t limitWith(const std::string& groups, const std::map<std::string, std::string>& files) {
  std::string root = temporaryDirectory() + "/nib-machine-XXXXXX";
  REQUIRE(mkdtemp(root.data()) != nullptr);
  const auto write = [](const std::filesystem::path& path, const std::string& text) {
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text << '\n';
  };
  write(root + "/proc/self/cgroup", groups);
  for (const auto& [name, text] : files) {
    write(std::filesystem::path(root) / "sys/fs/cgroup" / name, text);
  }
  const size_t limit = containerMemoryLimit(root);
  std::filesystem::remove_all(root);
  return limit;
}

TEST_CASE("a container's memory limit is the least of its groups'") {
  CHECK(limitWith("0::/", {{"memory.max", "4096"}}) == 4096);
  CHECK(limitWith("0::/", {{"memory.max", "max"}}) == SIZE_MAX);
  CHECK(limitWith("0::/a/b/c",
                  {{"a/memory.max", "300"}, {"a/b/memory.max", "max"}, {"a/b/c/memory.max", "500"}}) == 300);
  CHECK(limitWith("5:cpu:/\n4:memory:/docker/unseen\n0::/", {{"memory/memory.limit_in_bytes", "700"}}) ==
        700);
  CHECK(limitWith("", {}) == SIZE_MAX);
}

}  // namespace
}  // namespace nib
