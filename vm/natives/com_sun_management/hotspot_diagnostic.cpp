// HotSpotDiagnosticMXBean. nib has none of HotSpot's flags, so the library reports each as one that does not
// exist.
#include "vm/natives/native.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

int32_t flagCount() { return 0; }
Result<Ref> flagNames() { return newStringArray({}); }
Thrown dumpHeap() { return raise(errors::kUnsupportedOperation, "nib cannot write heap dumps"); }

NIB_NATIVES(flagNatives, "com/sun/management/internal/Flag", native<nothingToDo>("initialize"),
            native<flagCount>("getInternalFlagCount"),
            native<flagCount>("getFlags", "([Ljava/lang/String;[Lcom/sun/management/internal/Flag;I)I"),
            native<flagNames>("getAllFlagNames"));
NIB_NATIVES(heapDumpNatives, "com/sun/management/internal/HotSpotDiagnostic", native<dumpHeap>("dumpHeap0"));

}  // namespace
}  // namespace nib
