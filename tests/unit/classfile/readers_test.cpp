#include <sys/stat.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>

#include "classfile/directory.h"
#include "exercise.h"

namespace nib::classfile::testing {
namespace {

using Catch::Contains;

class ScratchFolder {
 public:
  ScratchFolder() { REQUIRE(mkdtemp(path.data()) != nullptr); }
  ~ScratchFolder() { std::filesystem::remove_all(path); }

  std::string write(const std::string& name, const std::string& contents) const {
    std::ofstream(path + "/" + name) << contents;
    return path + "/" + name;
  }

  std::string path = std::filesystem::temp_directory_path() / "nib-classfile-XXXXXX";
};

std::string contentsOrError(const Result<std::vector<uint8_t>>& read) {
  if (!read) {
    return read.error().kind == ErrorKind::kNotFound ? "not found" : read.error().message;
  }
  return std::string(asText(*read));
}

TEST_CASE("the JDK's image finds classes and the modules of packages") {
  const JImage& image = testImage();
  const std::optional<Bytes> object = image.findClass("java.base", "java/lang/Object");
  REQUIRE(object);
  CHECK(image.find("/java.base/java/lang/Object.class").value().data() == object->data());
  CHECK_FALSE(image.findClass("java.sql", "java/lang/Object"));
  CHECK_FALSE(image.find(""));
  CHECK(image.moduleOfPackage("java/sql") == "java.sql");
  CHECK(image.moduleOfPackage("java").empty());
  CHECK(image.moduleOfPackage("no/such").empty());
}

TEST_CASE("an image that is missing, foreign or cut short is refused") {
  const ScratchFolder folder;
  CHECK(JImage::open(folder.path + "/none").error().kind == ErrorKind::kNotFound);
  CHECK_THAT(JImage::open(folder.write("empty", "")).error().message, Contains("not a jimage"));
  CHECK_THAT(JImage::open(folder.write("short", smallImage().substr(0, 40))).error().message,
             Contains("truncated"));
  CHECK(exerciseImage(asBytes(smallImage())) == 2);
}

TEST_CASE("a jar may be zip64 and have a script in front") {
  const ScratchFolder folder;
  for (const bool isZip64 : {false, true}) {
    for (const char* prefix : {"", "#!/bin/sh\nexec java -jar \"$0\"\n"}) {
      const std::string bytes = smallJar({.prefix = prefix, .isZip64 = isZip64});
      CHECK(exerciseJar(asBytes(bytes)) == 1);
      const Result<Jar> jar = Jar::open(folder.write("a b.jar", bytes));
      REQUIRE(jar);
      CHECK(contentsOrError(jar->read("p/A.class")) == "123456789");
      CHECK(contentsOrError(jar->read("p/a.class")) == "not found");
    }
  }
}

TEST_CASE("a jar entry must have its declared size, within the limit") {
  const auto readDeclaring = [](uint32_t size) {
    const std::string bytes = smallJar({.declaredSize = size});
    return contentsOrError(Jar::fromMemory(asBytes(bytes), "x.jar")->read("p/A.class"));
  };
  CHECK_THAT(readDeclaring(3), Contains("p/A.class in x.jar"));
  CHECK_THAT(readDeclaring(kLargestEntry), Contains("p/A.class in x.jar"));
  CHECK_THAT(readDeclaring(kLargestEntry + 1), Contains("limit of 256 MiB"));
}

TEST_CASE("a file that is no jar is refused") {
  const ScratchFolder folder;
  CHECK(Jar::open(folder.path + "/none.jar").error().kind == ErrorKind::kNotFound);
  CHECK(Jar::open(folder.path).error().kind == ErrorKind::kIoError);
  CHECK(Jar::open(folder.write("text.jar", "just text")).error().kind == ErrorKind::kIoError);
}

TEST_CASE("a directory yields only regular files within it") {
  const ScratchFolder folder;
  folder.write("outside", "secret");
  std::filesystem::create_directory(folder.path + "/classes");
  folder.write("classes/A.class", "bytes");
  std::filesystem::resize_file(folder.write("classes/Huge.class", ""), kLargestEntry + 1);
  REQUIRE(mkfifo((folder.path + "/classes/Pipe.class").c_str(), 0600) == 0);

  const Directory directory(folder.path + "/classes");
  CHECK(contentsOrError(directory.read("A.class")) == "bytes");
  CHECK_THAT(contentsOrError(directory.read("Huge.class")), Contains("limit of 256 MiB"));
  for (const char* name : {"B.class", "../outside", "Pipe.class", "", "A.class/x"}) {
    CHECK(contentsOrError(directory.read(name)) == "not found");
  }
}

}  // namespace
}  // namespace nib::classfile::testing
