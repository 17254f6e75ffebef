// The parser and the verifier. An input that is no class file is taken for the code of a method.
#include "exercise.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace nib::classfile;
  static testing::ClassLibrary library;
  testing::exerciseClass(library, testing::classFromInput({data, size}));
  return 0;
}
