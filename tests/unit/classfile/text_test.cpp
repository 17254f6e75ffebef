#include <catch2/catch.hpp>
#include <random>

#include "class_builder.h"
#include "classfile/descriptors.h"
#include "classfile/modified_utf8.h"

namespace nib::classfile::testing {
namespace {

TEST_CASE("modified UTF-8 round-trips any UTF-16 text") {
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    std::u16string units(random() % 12, u'\0');
    for (char16_t& unit : units) {
      unit = static_cast<char16_t>(random());
      unit >>= random() % 17;
    }
    const std::string text = encodeModifiedUtf8(units);
    REQUIRE(isValidModifiedUtf8(text));
    REQUIRE(decodeModifiedUtf8(text) == units);
  }
}

TEST_CASE("malformed modified UTF-8 is recognized") {
  CHECK_FALSE(isValidModifiedUtf8(std::string(1, '\0')));
  CHECK_FALSE(isValidModifiedUtf8("\x80"));
  CHECK_FALSE(isValidModifiedUtf8("\xE2\x82"));
  CHECK_FALSE(isValidModifiedUtf8("\xF0\x9F\x98\x80"));
  CHECK_FALSE(isValidModifiedUtf8("\xC1\x81"));
  CHECK(isValidModifiedUtf8("\xC1\x81", true));
  CHECK(decodeModifiedUtf8("\xE9!") == u"\u00E9!");
}

TEST_CASE("surrogate pairs become four bytes of standard UTF-8") {
  CHECK(toStandardUtf8(encodeModifiedUtf8(u"a\U0001F600\u00E9")) == "a\xF0\x9F\x98\x80\xC3\xA9");
  CHECK(toStandardUtf8("\xED\xA0\xBD") == "\xED\xA0\xBD");
}

TEST_CASE("descriptors are taken apart") {
  const std::string_view descriptor = "(IJ[[DLa)b;)[La;";
  CHECK(isValidMethodDescriptor(descriptor));
  CHECK(parameterCount(descriptor) == 4);
  CHECK(parameterSlots(descriptor) == 5);
  CHECK(returnType(descriptor) == "[La;");
  CHECK(returnType("()La)I;") == "La)I;");
  CHECK(returnType("(La;)V") == "V");
}

TEST_CASE("malformed names and descriptors are recognized") {
  for (const char* text :
       {"", "V", "[", "[V", "L;", "La", "La;I", "La.b;", "La//b;", "L/a;", "La/;", "L[I;"}) {
    INFO(text);
    CHECK_FALSE(isValidFieldDescriptor(text));
  }
  for (const char* text : {"", "(", "()", "(V)V", "()VV", "I", "(I"}) {
    INFO(text);
    CHECK_FALSE(isValidMethodDescriptor(text));
  }
  CHECK(isValidClassName(std::string(255, '[') + "I"));
  CHECK_FALSE(isValidClassName(std::string(256, '[') + "I"));
  CHECK(isValidFieldName("<a-b>"));
  CHECK_FALSE(isValidMethodName("a<b"));
  CHECK_FALSE(isValidFieldName("a-b", NameRules::kIdentifiers));
  CHECK_FALSE(isValidFieldName("1a", NameRules::kIdentifiers));
}

TEST_CASE("an instruction's length never leads outside the code") {
  const auto lengthOf = [](const std::string& code) { return instructionLength(asBytes(code), 0); };
  CHECK(lengthOf(join({Opcode::kSipush, 0, 0})) == 3);
  CHECK(lengthOf(join({Opcode::kSipush, 0})) == 0);
  CHECK(lengthOf(join({202})) == 0);
  CHECK(lengthOf(join({Opcode::kWide, Opcode::kIinc, u4(0)})) == 6);
  CHECK(lengthOf(join({Opcode::kWide, Opcode::kIadd, u4(0)})) == 0);
  const std::string table = join({Opcode::kTableswitch, 0, 0, 0, u4(0)});
  CHECK(lengthOf(table + u4(5) + u4(5) + u4(0)) == 20);
  CHECK(lengthOf(table + u4(5) + u4(4) + u4(0)) == 0);
  CHECK(lengthOf(table + u4(0x80000000) + u4(0x7FFFFFFF) + u4(0)) == 0);
  CHECK(lengthOf(join({Opcode::kLookupswitch, 0, 0, 0, u4(0), u4(0x20000000)})) == 0);
}

}  // namespace
}  // namespace nib::classfile::testing
