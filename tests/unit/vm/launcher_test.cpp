#include <catch2/catch.hpp>

#include "vm/image/checksum.h"
#include "vm/launcher/argument_file.h"
#include "vm/launcher/command_line.h"

namespace nib {
namespace {

using Words = std::vector<std::string>;

Words wordsOfFile(std::string_view bytes) {
  Words words;
  REQUIRE(splitArgumentFile(bytes, words).message.empty());
  return words;
}

std::string problemWith(Words arguments) {
  Options parsed;
  return parseCommandLine(std::move(arguments), parsed).message;
}

TEST_CASE("an argument file has quotes, escapes and comments") {
  CHECK(wordsOfFile("a\tb\r\n c # d\ne#f") == Words{"a", "b", "c", "e"});
  CHECK(wordsOfFile(R"(a"b c"d '"#' "" c:\dir "\t\\")") == Words{"ab cd", "\"#", "", "c:\\dir", "\t\\"});
  CHECK(wordsOfFile("\"one\\\r\n   two\" \"open\nnext") == Words{"onetwo", "open", "next"});
}

TEST_CASE("a byte-order mark gives an argument file's encoding") {
  using namespace std::string_view_literals;
  CHECK(wordsOfFile("\xef\xbb\xbf-ea") == Words{"-ea"});
  CHECK(wordsOfFile("\xff\xfe\xe9\0 \0\x34\xd8\x1e\xdd"sv) == Words{"é", "𝄞"});
  Words words;
  CHECK(splitArgumentFile("\xfe\xff\xd8\x34"sv, words).message.find("half a character") != std::string::npos);
  CHECK(splitArgumentFile("a\0b\0"sv, words).message.find("zero byte") != std::string::npos);
}

TEST_CASE("options end at the main class") {
  Options parsed;
  REQUIRE(!parseCommandLine({"-Xmx0x40m", "--quantum", "7", "--seed=0", "Main", "-Xmx1g", "@file"}, parsed));
  CHECK(parsed.maximumHeap == uint64_t{64} << 20);
  CHECK(parsed.quantum == 7U);
  CHECK(parsed.seed == 0U);
  CHECK(parsed.arguments == Words{"-Xmx1g", "@file"});
}

TEST_CASE("a value out of range is refused") {
  for (const char* option :
       {"-Xmx", "-Xmx-1", "-Xmx1k", "-Xmx99999999999t", "-Xss2g", "--quantum=0", "--seed=-1",
        "--seed=18446744073709551616", "--monitor-table-bits=0", "--trace="}) {
    CAPTURE(option);
    CHECK(!problemWith({option, "Main"}).empty());
  }
}

TEST_CASE("the image's checksum notices any flipped bit and any change of length") {
  std::string bytes(150, '\0');
  const uint64_t original = image::checksum(bytes);
  for (size_t bit = 0; bit < bytes.size() * 8; ++bit) {
    std::string damaged = bytes;
    damaged[bit / 8] = static_cast<char>(1 << (bit % 8));
    REQUIRE(image::checksum(damaged) != original);
  }
  CHECK(image::checksum(bytes + '\0') != original);
}

}  // namespace
}  // namespace nib
