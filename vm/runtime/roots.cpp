#include "vm/heap/roots.h"

#include "vm/heap/handle.h"
#include "vm/runtime/strings.h"
#include "vm/threads/java_thread.h"

namespace nib::heap {

void visitRoots(RootVisitor& visit, bool youngOnly) {
  Handle::visitAll(youngOnly, visit);
  visitThreadRoots(visit, youngOnly);
  if (youngOnly) {
    visitYoungInternedStrings(visit);
  }
}

void visitWeakRoots(RootVisitor& visit) {
  visitInternedStrings(visit);
  visitWeakThreadRoots(visit);
}

}  // namespace nib::heap
