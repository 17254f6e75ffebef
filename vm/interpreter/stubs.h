// Instructions that belong to no method.
#pragma once

#include "vm/interpreter/code.h"

namespace nib {

struct Stubs {
  // Where methods start: one that has not run yet, a native, and an intrinsic that falls back on a native.
  Instruction translate;
  Instruction tryIntrinsic;
  Instruction runNative;

  // A call from C++ looks as if `hostCall` had made it, with register 0 for the result.
  Instruction hostCall;
  Instruction returnToHost;
  Instruction throwToHost;
};

const Stubs& stubs();

}  // namespace nib
