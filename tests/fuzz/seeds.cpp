// fuzz_seeds TARGET FOLDER writes the inputs that a fuzz target starts from.
#include <fstream>

#include "class_builder.h"
#include "exercise.h"

namespace nib::classfile::testing {
namespace {

using enum Opcode;

std::vector<std::string> classSeeds() {
  std::vector<std::string> seeds = {
      join({0, kIload1, kIfeq, u2(9), kIinc, 1, -1, kGoto, u2(-7), kReturn}),
      join({0, kJsr, u2(7), kJsr, u2(4), kReturn, kAstore, 6, kAload2, kAstore1, kRet, 6}),
      join({0, kJsr, u2(4), kReturn, kAstore1, kJsr, u2(5), kRet, 1, kAstore2, kRet, 2}),
      join({1, 0, 4, 5, kAload3, kJsr, u2(9), kReturn, kAstore1, kAload3, kJsr, u2(3), kAstore2, kArraylength,
            kPop, kReturn}),
      join({1, 2, 5, 8, kAload0, kMonitorenter, kAload3, kIload1, kIaload, kAload0, kMonitorexit, kReturn,
            kAthrow}),
      join({0, kLload, 4, kLconst1, kDup2X2, kLadd, kLcmp, kAload2, kSwap, kDupX1, kPop2, kIstore1, kReturn}),
      join({0, kIload1, kLookupswitch, u2(0), u4(19), u4(1), u4(5), u4(20), kNop, kReturn}),
  };
  constexpr size_t kLargestSeed = 1500;
  constexpr uint32_t kStride = 13;
  for (uint32_t index = 0; index < testImage().resourceCount(); index += kStride) {
    const std::optional<JImage::Resource> resource = testImage().resource(index);
    if (resource && resource->extension == "class" && resource->bytes.size() <= kLargestSeed &&
        resource->module != "modules") {
      seeds.emplace_back(asText(resource->bytes));
    }
  }
  return seeds;
}

std::vector<std::string> seedsFor(std::string_view target) {
  if (target == "jimage") {
    return {smallImage()};
  }
  if (target == "jar") {
    return {smallJar({}), smallJar({.prefix = "#!/bin/sh\n"}),
            smallJar({.prefix = "#!/bin/sh\n", .isZip64 = true})};
  }
  if (target == "argument_file") {
    return {"-cp 'a b' # comment\r\n\"x\\n\\\n  y\" Main", join({0xFF, 0xFE, "-", 0, 0x3D, 0xD8, 0, 0xDE}),
            "\xEF\xBB\xBF-ea"};
  }
  return classSeeds();
}

}  // namespace
}  // namespace nib::classfile::testing

int main(int count, char** arguments) {
  if (count != 3) {
    return 2;
  }
  size_t number = 0;
  for (const std::string& seed : nib::classfile::testing::seedsFor(arguments[1])) {
    if (!(std::ofstream(arguments[2] + ("/seed-" + std::to_string(number++))) << seed)) {
      return 1;
    }
  }
  return 0;
}
