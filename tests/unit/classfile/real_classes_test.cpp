// Every class of the JDK and of the jars that other tests run must pass the format checks and the verifier.
#include <glob.h>

#include <catch2/catch.hpp>

#include "class_library.h"

namespace nib::classfile::testing {
namespace {

std::vector<Jar> openJars(std::initializer_list<std::string_view> patterns) {
  std::vector<Jar> jars;
  for (const std::string_view pattern : patterns) {
    glob_t found{};
    glob(("/usr/share/java/" + std::string(pattern)).c_str(), 0, nullptr, &found);
    for (const char* path : std::span(found.gl_pathv, found.gl_pathc)) {
      Result<Jar> jar = Jar::open(path);
      INFO(path);
      REQUIRE(jar);
      jars.push_back(std::move(*jar));
    }
    if (found.gl_pathc == 0) {
      WARN(pattern << " is not installed");
    }
    globfree(&found);
  }
  return jars;
}

TEST_CASE("every class in the JDK's image verifies") {
  ClassLibrary library;
  size_t count = 0;
  for (uint32_t index = 0; index < testImage().resourceCount(); ++index) {
    const std::optional<JImage::Resource> resource = testImage().resource(index);
    if (!resource || resource->extension != "class" || resource->base == "module-info" ||
        resource->module == "modules") {
      continue;
    }
    ++count;
    if (const Status status = library.check(resource->bytes); !status) {
      FAIL_CHECK(resource->name() << ": " << status.error().message);
    }
  }
  CHECK(count > 20'000);
}

TEST_CASE("every class in the Debian jars verifies") {
  const std::vector<Jar> jars = openJars({"JLex.jar", "cup.jar", "js.jar", "junit4.jar", "hamcrest.jar",
                                          "servlet-api.jar", "jetty9-*[a-z].jar"});
  ClassLibrary library;
  for (const Jar& jar : jars) {
    library.addJar(&jar);
  }
  size_t verified = 0;
  size_t lackingDependencies = 0;
  for (const Jar& jar : jars) {
    for (size_t index = 0; index < jar.entryCount(); ++index) {
      const std::string_view name = jar.entryName(index);
      if (!name.ends_with(".class") || name.ends_with("module-info.class")) {
        continue;
      }
      const auto bytes = jar.read(name);
      REQUIRE(bytes);
      const Status status = library.check(*bytes);
      if (status) {
        ++verified;
      } else if (status.error().kind == ErrorKind::kNoClassDefFoundError) {
        ++lackingDependencies;  // Optional ones, such as Ant for CUP. HotSpot cannot link these either.
      } else {
        FAIL_CHECK(name << ": " << status.error().message);
      }
    }
  }
  CHECK(lackingDependencies <= verified / 10);
}

// Few old classes are at hand, so new ones stand in: version 50 with no stack maps falls back on inference.
TEST_CASE("inference accepts the code of java.base") {
  constexpr std::string_view kStackMaps = "StackMapTable";
  ClassLibrary library;
  size_t count = 0;
  for (uint32_t index = 0; index < testImage().resourceCount(); ++index) {
    const std::optional<JImage::Resource> resource = testImage().resource(index);
    if (!resource || resource->extension != "class" || resource->module != "java.base") {
      continue;
    }
    std::string bytes(asText(resource->bytes));
    const size_t name = bytes.find(kStackMaps);
    if (name == std::string::npos) {
      continue;
    }
    bytes[name] = 's';
    bytes[7] = 50;
    const Status status = library.check(asBytes(bytes));
    count += status ? 1 : 0;
    // Newer features, such as lambdas and static methods of interfaces, are refused before any inference.
    if (!status && status.error().kind != ErrorKind::kClassFormatError &&
        !status.error().message.starts_with("Illegal type at constant pool entry")) {
      FAIL_CHECK(resource->name() << ": " << status.error().message);
    }
  }
  CHECK(count > 2'000);
}

}  // namespace
}  // namespace nib::classfile::testing
