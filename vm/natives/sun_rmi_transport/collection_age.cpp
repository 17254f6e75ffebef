// RMI asks for a full collection whenever there has been none for a while, to notice unused remote objects.
#include <algorithm>

#include "vm/heap/history.h"
#include "vm/jdk/uptime.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

int64_t millisecondsSinceFullCollection() {
  return millisecondsIntoRun() - millisecondsIntoRun(std::max(runStartTime, heap::history.lastFull.endTime));
}

NIB_NATIVES(collectionAgeNatives, "sun/rmi/transport/GC",
            native<millisecondsSinceFullCollection>("maxObjectInspectionAge"));

}  // namespace
}  // namespace nib
