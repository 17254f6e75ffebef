// nib's part of reading a jar: finding where the archive starts, and bounding its entries. Manifests are read
// by the class library.
#include "exercise.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  nib::classfile::testing::exerciseJar({data, size});
  return 0;
}
