// java.lang.ref.Reference, and the hand-over from the collector to the Reference Handler thread.
#include "vm/heap/heap.h"
#include "vm/heap/references.h"
#include "vm/natives/native.h"
#include "vm/threads/wait_queue.h"

namespace nib {
namespace {

constinit WaitQueue referenceHandler;

void waitForPendingList() {
  // Until the handler first gets here, the hook is the one that launches it; see jdk/service_threads.h.
  heap::onPendingReferences = [] { referenceHandler.wakeAll(); };
  while (!heap::hasPendingReferences()) {
    referenceHandler.wait();
  }
}

bool refersTo(Ref self, Ref object) { return *heap::DiscoveredReferences::referentField(self) == object; }
void clearReferent(Ref self) { *heap::DiscoveredReferences::referentField(self) = Ref(); }

// A register dies at its last use, and an empty method that is inlined would be no use.
void reachabilityFence(Ref /*object*/) {}

NIB_NATIVES(referenceNatives, "java/lang/ref/Reference",
            native<heap::takePendingReferences>("getAndClearReferencePendingList"),
            native<heap::hasPendingReferences>("hasReferencePendingList"),
            native<waitForPendingList>("waitForReferencePendingList"), intrinsic<refersTo>("refersTo0"),
            intrinsic<clearReferent>("clear0"), intrinsic<reachabilityFence>("reachabilityFence"));
NIB_NATIVES(phantomReferenceNatives, "java/lang/ref/PhantomReference", intrinsic<refersTo>("refersTo0"));

}  // namespace
}  // namespace nib
