#include "exercise.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  nib::classfile::testing::exerciseImage({data, size});
  return 0;
}
