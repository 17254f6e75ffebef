// The runtime and class loading beans, and which optional features the others have.
#include <unistd.h>

#include "vm/classes/definition.h"
#include "vm/heap/history.h"
#include "vm/heap/unloading.h"
#include "vm/jdk/uptime.h"
#include "vm/natives/native.h"
#include "vm/runtime/call.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

constexpr const char* kManagement = "sun/management/VMManagementImpl";
constinit KnownMethod runtimeArguments{"jdk/internal/misc/VM", "getRuntimeArguments",
                                       "()[Ljava/lang/String;"};
constinit KnownMethod currentRuntime{"java/lang/Runtime", "getRuntime", "()Ljava/lang/Runtime;"};
constinit KnownMethod processorsOfRuntime{"java/lang/Runtime", "availableProcessors", "()I"};

Result<Ref> managementVersion() { return newString("3.0"); }

// Left out: compilation times, for want of a compiler, and diagnostic commands.
void initOptionalSupportFields() {
  for (const char* feature :
       {"threadContentionMonitoringSupport", "currentThreadCpuTimeSupport", "otherThreadCpuTimeSupport",
        "objectMonitorUsageSupport", "synchronizerUsageSupport", "threadAllocatedMemorySupport",
        "gcNotificationSupport"}) {
    StaticField<bool>(kManagement, feature).set(true);
  }
}

int64_t loadedClassCount() { return std::ranges::count(allClasses(), Shape::kInstance, &Class::shape); }

int64_t unloadedClassCount() {
  return std::ranges::count_if(allClasses(), [](const Class* klass) {
    return klass->shape == Shape::kInstance && heap::isUnloaded(klass->loader);
  });
}

bool isClassLoadingVerbose() { return verboseClassLoading; }
void setClassLoadingVerbose(bool verbose) { verboseClassLoading = verbose; }

int32_t processId() { return getpid(); }
Result<Ref> vmArguments() { return call<Ref>(runtimeArguments); }
Result<int32_t> processorCount() {
  return call<int32_t>(processorsOfRuntime, TRY(call<Ref>(currentRuntime)));
}
int64_t uptime() { return millisecondsIntoRun(); }

int64_t startupTime() {
  static constinit int64_t firstAnswer = 0;  // The wall clock may be set later.
  if (firstAnswer == 0) {
    firstAnswer = threads::wallTime() / threads::kMillisecond - uptime();
  }
  return firstAnswer;
}

NIB_NATIVES(vmManagementNatives, kManagement, native<managementVersion>("getVersion0"),
            native<initOptionalSupportFields>("initOptionalSupportFields"),
            native<loadedClassCount>("getTotalClassCount"),
            native<unloadedClassCount>("getUnloadedClassCount"),
            native<isClassLoadingVerbose>("getVerboseClass"), native<heap::isVerbose>("getVerboseGC"),
            native<processId>("getProcessId"), native<vmArguments>("getVmArguments0"),
            native<processorCount>("getAvailableProcessors"), native<uptime>("getUptime0"),
            native<startupTime>("getStartupTime"));
NIB_NATIVES(classLoadingNatives, "sun/management/ClassLoadingImpl",
            native<setClassLoadingVerbose>("setVerboseClass"));

}  // namespace
}  // namespace nib
