#include "vm/heap/references.h"

#include "vm/classes/class.h"
#include "vm/heap/heap.h"
#include "vm/runtime/known.h"

namespace nib::heap {
namespace {

NIB_IMAGE_STATE InstanceField<Ref> referentOfReference{"java/lang/ref/Reference", "referent"};
NIB_IMAGE_STATE InstanceField<Ref> nextOfReference{"java/lang/ref/Reference", "next"};
NIB_IMAGE_STATE InstanceField<Ref> discoveredOfReference{"java/lang/ref/Reference", "discovered"};
NIB_IMAGE_STATE Root pendingReferences;

void makePending(Ref reference) {
  discoveredOfReference.set(reference, pendingReferences.get());
  pendingReferences.set(reference);
}

void clearUnreached(std::vector<Ref>& references, Tracer& tracer) {
  for (const Ref reference : references) {
    const Ref referent = tracer.reached(referentOfReference.get(reference));
    referentOfReference.set(reference, referent);
    if (!referent) {
      makePending(reference);
    }
  }
  references.clear();
}

}  // namespace

Ref* DiscoveredReferences::referentField(Ref reference) {
  return &reference.at<Ref>(referentOfReference.offsetIn(reference));
}

bool DiscoveredReferences::discover(Ref reference) {
  if (!referentOfReference.get(reference)) {
    return false;
  }
  const ReferenceKind kind = reference.klass()->referenceKind;
  const bool awaitsFinalizer = kind == ReferenceKind::kFinal && nextOfReference.get(reference);
  if (awaitsFinalizer || (kind == ReferenceKind::kSoft && !clearSoft_)) {
    return false;
  }
  (kind == ReferenceKind::kFinal     ? final_
   : kind == ReferenceKind::kPhantom ? phantom_
                                     : weak_)
      .push_back(reference);
  return true;
}

void DiscoveredReferences::process(Tracer& tracer) {
  // Reviving an object for its finalizer can discover more references.
  while (!weak_.empty() || !final_.empty()) {
    clearUnreached(weak_, tracer);
    const std::vector<Ref> finalizable = std::exchange(final_, {});
    for (const Ref reference : finalizable) {
      if (!tracer.reached(referentOfReference.get(reference))) {
        nextOfReference.set(reference, reference);
        makePending(reference);
      }
    }
    for (const Ref reference : finalizable) {
      tracer.keepAlive(referentField(reference));
    }
  }
  clearUnreached(phantom_, tracer);
}

bool hasPendingReferences() { return static_cast<bool>(pendingReferences.get()); }

Ref takePendingReferences() {
  const Ref list = pendingReferences.get();
  pendingReferences.set({});
  return list;
}

}  // namespace nib::heap
