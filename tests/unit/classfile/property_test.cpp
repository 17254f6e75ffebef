// Seeded random inputs. Under the sanitizers these also show that nothing is read out of bounds.
#include <catch2/catch.hpp>
#include <random>

#include "class_builder.h"
#include "exercise.h"

namespace nib::classfile::testing {
namespace {

// In an allocation of exactly its size.
std::vector<uint8_t> damaged(Bytes original, std::mt19937& random) {
  const size_t size = random() % 16 == 0 ? 1 + random() % original.size() : original.size();
  std::vector<uint8_t> bytes(original.data(), original.data() + size);
  for (uint32_t changes = 1 + random() % 3; changes > 0; --changes) {
    uint8_t& byte = bytes[random() % size];
    byte = random() % 2 == 0 ? random() : byte + random() % 5 - 2;
  }
  return bytes;
}

TEST_CASE("a damaged class is refused or can be read throughout") {
  std::mt19937 random(2);
  ClassLibrary library;
  size_t accepted = 0;
  for (const char* name : {"java/util/Optional", "java/util/Stack", "java/util/function/Predicate"}) {
    const Bytes original = testImage().findClass("java.base", name).value();
    for (int round = 0; round < 3000; ++round) {
      accepted += exerciseClass(library, damaged(original, random)) ? 1 : 0;
    }
  }
  CHECK(accepted > 500);
  CHECK(accepted < 6000);
}

TEST_CASE("a damaged image or jar is read within its bounds") {
  std::mt19937 random(3);
  const std::string image = smallImage();
  const std::string jar = smallJar({.prefix = "#!", .isZip64 = true});
  for (int round = 0; round < 3000; ++round) {
    REQUIRE(exerciseImage(damaged(asBytes(image), random)) <= 3);
    REQUIRE(exerciseJar(damaged(asBytes(jar), random)) <= 1);
  }
}

// The model is the table of stack effects, which the verifier's rules for types do not use.
TEST_CASE("both verifiers accept the same straight code, and it keeps within its stack") {
  constexpr uint16_t kMaxStack = 6;
  std::mt19937 random(4);
  ClassLibrary library;
  const auto verifies = [&](uint16_t version, const std::string& code) {
    ClassBuilder builder(version);
    builder.addFunction("run", "([I[Ljava/lang/String;J)V",
                        {.code = code + join({Opcode::kReturn}), .maxStack = kMaxStack});
    return static_cast<bool>(library.check(asBytes(builder.build())));
  };
  std::set<Opcode> used;
  for (int method = 0; method < 40; ++method) {
    std::string code;
    int depth = 0;
    for (int attempt = 0; attempt < 400; ++attempt) {
      const auto opcode = static_cast<Opcode>(random() % static_cast<uint32_t>(Opcode::kIfeq));
      const std::string longer = code + join({opcode});
      if (infoOf(opcode).length != 1) {
        continue;
      }
      const bool isAccepted = verifies(61, longer);
      REQUIRE(isAccepted == verifies(49, longer));
      if (isAccepted) {
        REQUIRE(depth >= infoOf(opcode).pops);
        depth += infoOf(opcode).pushes - infoOf(opcode).pops;
        REQUIRE(depth <= kMaxStack);
        code = longer;
        used.insert(opcode);
      }
    }
  }
  CHECK(used.size() > 90);
}

}  // namespace
}  // namespace nib::classfile::testing
