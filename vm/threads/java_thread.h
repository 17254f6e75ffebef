// What the VM keeps for each Java thread.
#pragma once

#include "vm/interpreter/frame.h"

namespace nib {

struct JavaThread {
  // The newest frame, whenever the thread is in C++ code that can collect, switch or walk the stack.
  Frame top{};

  // Roots, which visitThreadRoots must visit along with the frames.
  Ref object;  // the java.lang.Thread
  Ref pendingException;

  // How deeply C++ is nested in building exceptions, and whether one of them is an OutOfMemoryError.
  uint8_t raiseDepth = 0;
  bool isRaisingOutOfMemory = false;
  bool isRaisingStackOverflow = false;
};

JavaThread& currentThread();

void visitThreadRoots(heap::RootVisitor& visit, bool youngOnly);

}  // namespace nib
