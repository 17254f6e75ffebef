// What the collector needs from the rest of the VM. runtime/roots.cpp supplies it.
#pragma once

#include "vm/heap/ref.h"

namespace nib::heap {

class RootVisitor {
 public:
  // May change the reference, which may be null. Each location must be visited exactly once.
  virtual void operator()(Ref& root) = 0;

 protected:
  ~RootVisitor() = default;
};

// Handles, thread stacks and busy monitors. With `youngOnly`, roots that cannot be young may be left out.
void visitRoots(RootVisitor& visit, bool youngOnly);

// Tables that keep nothing alive through a full collection. The visitor sets a dead reference to null.
void visitWeakRoots(RootVisitor& visit);

// For state that is kept by address, beside the heap.
class MoveWatcher {
 public:
  virtual void moved(uintptr_t from, uintptr_t to, size_t size) = 0;

  // Comes after the moves out of the range.
  virtual void vacated(uintptr_t start, uintptr_t end) = 0;

  // The visitor sets a dead reference to null. With `youngOnly`, it leaves those that are not young alone.
  virtual void visitWeakly(RootVisitor& visit, bool youngOnly) = 0;

 protected:
  ~MoveWatcher() = default;
};

inline constinit MoveWatcher* moveWatcher = nullptr;

}  // namespace nib::heap
