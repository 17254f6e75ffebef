#include <catch2/catch.hpp>

#include "class_builder.h"

namespace nib::classfile::testing {
namespace {

using Catch::Contains;

// "ok", or the error as Java would print it.
std::string parseOutcome(const std::string& bytes, const ParseOptions& options = {}) {
  const Result<ClassFile> file = parse(asBytes(bytes), options);
  return file ? "ok" : file.error().exceptionClass() + (": " + file.error().message);
}

MethodBody emptyBody() { return {join({Opcode::kReturn})}; }

TEST_CASE("a class is described the same way twice") {
  ClassBuilder builder;
  builder.interfaces = {"java/lang/Runnable"};
  builder.addField(kAccPrivate | 0x8000, "count", "I");
  MethodBody body{join({Opcode::kNop, Opcode::kNop, Opcode::kReturn})};
  body.attributes = {
      builder.attribute("LineNumberTable", counted({u2(1) + u2(20), u2(0) + u2(10)})),
      builder.attribute("LocalVariableTable",
                        counted({join({u2(1), u2(2), builder.utf8("x"), builder.utf8("I"), u2(3)})}))};
  builder.addFunction("run", "()V", body);
  builder.build();
  builder.constant(Tag::kLong, u4(1) + u4(2));  // The pool ends with an unusable index.
  const std::string bytes = builder.build();

  const Result<ClassFile> parsed = parse(asBytes(bytes));
  REQUIRE(parsed);
  for (const ClassFile& file : {*parsed, describe(parsed->pool())}) {
    CHECK(file.name == "Sample");
    CHECK(file.interfaces.at(0) == "java/lang/Runnable");
    CHECK(file.fields.at(0).flags == kAccPrivate);
    const Code code = Code::decode(file.methods.at(0).attributes.find(file.pool(), "Code").value());
    CHECK(code.lineAt(file.pool(), 0) == 10);
    CHECK(code.lineAt(file.pool(), 2) == 20);
    CHECK(code.localName(file.pool(), 3, 1) == "x");
    CHECK(code.localName(file.pool(), 3, 0).empty());
  }
}

TEST_CASE("every proper prefix of a class is truncated, trusted or not") {
  ClassBuilder builder;
  builder.addFunction("run", "()V", emptyBody());
  const std::string bytes = builder.build();
  for (size_t size = 0; size < bytes.size(); ++size) {
    for (const bool trusted : {false, true}) {
      REQUIRE(parseOutcome(bytes.substr(0, size), {.trusted = trusted}) ==
              "java/lang/ClassFormatError: Truncated class file");
    }
  }
  CHECK_THAT(parseOutcome(bytes + "!"), Contains("Extra bytes"));
}

TEST_CASE("versions 45 to 61 are accepted, and a newer one gets advice") {
  for (uint16_t version = 45; version <= 61; ++version) {
    CHECK(parseOutcome(ClassBuilder(version).build()) == "ok");
  }
  CHECK_THAT(parseOutcome(ClassBuilder(44).build()), Contains("UnsupportedClassVersionError"));
  CHECK_THAT(parseOutcome(ClassBuilder(65).build()), Contains("Java 21") && Contains("--release 17"));
  ClassBuilder preview;
  preview.minorVersion = 0xFFFF;
  CHECK_THAT(parseOutcome(preview.build()), Contains("--enable-preview"));
  CHECK(parseOutcome(preview.build(), {.allowsPreview = true}) == "ok");
}

TEST_CASE("a class must have the name that it was asked for by") {
  CHECK_THAT(parseOutcome(ClassBuilder().build(), {.expectedName = "Other"}),
             Contains("NoClassDefFoundError") && Contains("wrong name"));
}

TEST_CASE("a constant must refer to constants of the right kinds") {
  const auto withConstant = [](Tag tag, const std::string& body, uint16_t version = kNewestVersion) {
    ClassBuilder builder(version);
    builder.utf8("a.b");
    builder.nameAndType("f", "I");  // number 4
    builder.constant(tag, body);
    return parseOutcome(builder.build());
  };
  CHECK_THAT(withConstant(Tag::kString, u2(0)), Contains("Invalid constant pool index 0"));
  CHECK_THAT(withConstant(Tag::kClass, u2(999)), Contains("Invalid constant pool index 999"));
  CHECK_THAT(withConstant(Tag::kClass, u2(1)), Contains("Illegal class name \"a.b\""));
  CHECK_THAT(withConstant(Tag::kMethodRef, u2(7) + u2(4)), Contains("has illegal signature \"I\""));
  CHECK_THAT(withConstant(Tag::kMethodHandle, join({10, u2(4)})), Contains("Bad method handle kind"));
  CHECK_THAT(withConstant(Tag::kDynamic, u2(0) + u2(4)), Contains("Missing BootstrapMethods"));
  CHECK_THAT(withConstant(Tag::kDynamic, u2(0) + u2(4), 54), Contains("does not support constant tag 17"));
  CHECK_THAT(withConstant(Tag::kModule, u2(1)), Contains("Unknown constant tag 19"));
}

TEST_CASE("an attribute that the version does not define is ignored") {
  ClassBuilder builder(54);
  builder.attributes = {builder.attribute("NestHost", "nonsense")};
  const std::string bytes = builder.build();
  const Result<ClassFile> file = parse(asBytes(bytes));
  REQUIRE(file);
  CHECK_FALSE(file->attributes.find(file->pool(), "NestHost"));
  builder.majorVersion = 55;
  CHECK_THAT(parseOutcome(builder.build()), Contains("ClassFormatError") && Contains("NestHost"));
}

TEST_CASE("an annotation is found after nested ones, and endless nesting is given up") {
  const auto findsSecond = [](size_t depth) {
    ClassBuilder builder;
    std::string first = builder.utf8("LFirst;") + u2(1) + builder.utf8("value");
    for (; depth > 0; --depth) {
      first += "[" + u2(1);
    }
    first += "e" + u4(0);
    builder.attributes = {
        builder.attribute("RuntimeVisibleAnnotations", counted({first, builder.utf8("LSecond;") + u2(0)}))};
    const std::string bytes = builder.build();
    const Result<ClassFile> file = parse(asBytes(bytes));
    return hasAnnotation(file->pool(), file->attributes, "LSecond;");
  };
  CHECK(findsSecond(3));
  CHECK_FALSE(findsSecond(100'000));
}

}  // namespace
}  // namespace nib::classfile::testing
