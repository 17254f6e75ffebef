// What the verifier promises beyond its verdicts, which testprograms/classfile compares with HotSpot's.
#include <catch2/catch.hpp>

#include "class_builder.h"
#include "class_library.h"

namespace nib::classfile::testing {
namespace {

using Catch::Contains;
using enum Opcode;

std::string verdictOn(ClassBuilder& builder) {
  const Status status = ClassLibrary().check(asBytes(builder.build()));
  return status ? "ok" : status.error().exceptionClass() + (": " + status.error().message);
}

std::string verdictOn(uint16_t version, const MethodBody& body) {
  ClassBuilder builder(version);
  builder.addFunction("run", "(I)V", body);
  return verdictOn(builder);
}

std::string repeated(const std::string& piece, size_t count) {
  std::string bytes;
  for (; count > 0; --count) {
    bytes += piece;
  }
  return bytes;
}

TEST_CASE("an error names the class, the method and the offset") {
  for (const uint16_t version : {45, 50, 61}) {
    CHECK_THAT(verdictOn(version, {join({kIload0, kAconstNull, kIadd, kReturn})}),
               Contains("VerifyError: Bad type on operand stack") && Contains("Sample.run(I)V @2: iadd"));
  }
}

TEST_CASE("only version 50 falls back on inference") {
  const MethodBody withoutFrames{join({kIload0, kIfeq, u2(3), kReturn})};
  CHECK(verdictOn(50, withoutFrames) == "ok");
  CHECK_THAT(verdictOn(51, withoutFrames), Contains("Expecting a stackmap frame at branch target 4"));
}

TEST_CASE("unreachable code must be well-formed, but inference ignores its types") {
  CHECK(verdictOn(49, {join({kReturn, kIadd})}) == "ok");
  CHECK_THAT(verdictOn(49, {join({kReturn, kIload, 8})}), Contains("Local variable table overflow"));
  CHECK_THAT(verdictOn(49, {join({kReturn, kGoto, u2(1)})}), Contains("Illegal target"));
  CHECK_THAT(verdictOn(49, {join({kReturn, kNew, u2(1)})}), Contains("Illegal type at constant pool"));
}

TEST_CASE("a subroutine keeps the locals that it does not write") {
  const auto withSubroutine = [](const std::string& subroutine) {
    return verdictOn(49, {join({kJsr, u2(13), kIload0, kPop, kAconstNull, kAstore0, kJsr, u2(6), kAload0,
                                kPop, kReturn, kAstore1, subroutine, kRet, 1})});
  };
  CHECK(withSubroutine("") == "ok");
  CHECK_THAT(withSubroutine(join({kIconst0, kIstore0})), Contains("@10: aload_0"));
  CHECK_THAT(withSubroutine(join({kJsr, u2(-1)})), Contains("Recursive call"));
  CHECK_THAT(withSubroutine(join({kAload1})), Contains("Bad local variable type"));
}

TEST_CASE("a class is loaded only when names do not settle the question") {
  const auto loadsFor = [](const std::string& from, const std::string& to) {
    ClassBuilder builder;
    builder.addFunction("convert", "(" + from + ")" + to, {join({kAload0, kAreturn})});
    ClassLibrary library;
    REQUIRE(library.check(asBytes(builder.build())));
    return library.requested();
  };
  using Names = std::set<std::string>;
  CHECK(loadsFor("LMissing;", "LMissing;").empty());
  CHECK(loadsFor("[LMissing;", "[Ljava/lang/Object;").empty());
  CHECK(loadsFor("LMissing;", "Ljava/util/List;") == Names{"java/util/List"});
  CHECK(loadsFor("Ljava/lang/Long;", "Ljava/lang/Number;") == Names{"java/lang/Long", "java/lang/Number"});
}

TEST_CASE("the largest frames and code are within the limits") {
  MethodBody body{repeated(join({kIload0, kIfeq, u2(3)}), 16'000) + join({kReturn})};
  body.maxLocals = UINT16_MAX;
  body.maxStack = UINT16_MAX;
  CHECK(verdictOn(49, body) == "ok");
  body.frames.assign(16'000, join({3}));
  body.frames[0] = join({4});
  CHECK(verdictOn(61, body) == "ok");
}

TEST_CASE("frames that would fill the memory are refused") {
  MethodBody body{join({kIconst0, kWide, kIstore, u2(65'000)}) + repeated(join({kGoto, u2(3)}), 20'000) +
                  join({kReturn})};
  body.maxLocals = UINT16_MAX;
  CHECK_THAT(verdictOn(49, body), Contains("VerifyError: Method is too complex"));
}

TEST_CASE("a class that would take very long is refused") {
  MethodBody body{repeated(join({kIconst0, kIstore0}), 30'000) + join({kReturn, kAthrow})};
  body.handlers.assign(UINT16_MAX, {0, 60'000, 60'001, 0});
  CHECK_THAT(verdictOn(49, body), Contains("VerifyError: Class is too complex"));
}

}  // namespace
}  // namespace nib::classfile::testing
