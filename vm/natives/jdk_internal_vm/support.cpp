// What the Vector API and the monitoring tools ask of the VM.
#include "vm/natives/native.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

// With no vector instructions to offer, the API runs its plain Java loops.
int32_t noVectorLanes() { return -1; }
int32_t registerNoVectorNatives() { return 0; }

// Where HotSpot keeps the files through which tools find it, whatever java.io.tmpdir says.
Result<Ref> toolDirectory() { return newString("/tmp"); }

// nib has no agents to add properties of their own.
Ref agentProperties(Ref properties) { return properties; }

NIB_NATIVES(vectorNatives, "jdk/internal/vm/vector/VectorSupport", native<noVectorLanes>("getMaxLaneCount"),
            native<registerNoVectorNatives>("registerNatives"));
NIB_NATIVES(vmSupportNatives, "jdk/internal/vm/VMSupport", native<toolDirectory>("getVMTemporaryDirectory"),
            native<agentProperties>("initAgentProperties"));

}  // namespace
}  // namespace nib
