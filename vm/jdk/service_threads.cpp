#include "vm/jdk/service_threads.h"

#include <array>

#include "vm/classes/loader.h"
#include "vm/runtime/known.h"
#include "vm/runtime/strings.h"
#include "vm/threads/main_thread.h"

namespace nib {
namespace {

constexpr std::array<std::string_view, 3> kServiceThreadNames{"Reference Handler", "Finalizer", "Common-Cleaner"};

constinit InstanceField<Ref> nameOfServiceThread{"java/lang/Thread", "name"};
constinit bool serviceThreadsAreAwake = false;
NIB_IMAGE_STATE std::array<Root, kServiceThreadNames.size()> deferredThreads;

}  // namespace

bool deferServiceThread(Ref thread) {
  // All three are of classes that only the library can instantiate.
  if (serviceThreadsAreAwake || !thread.klass()->loader->isBoot() || thread.klass()->name == "java/lang/Thread") {
    return false;
  }
  const std::string name = toUtf8(nameOfServiceThread.get(thread));
  for (size_t index = 0; index < deferredThreads.size(); ++index) {
    if (name == kServiceThreadNames.at(index) && !deferredThreads.at(index).get()) {
      deferredThreads.at(index).set(thread);
      return true;
    }
  }
  return false;
}

void wakeServiceThreads() {
  serviceThreadsAreAwake = true;
  for (Root& thread : deferredThreads) {
    if (thread.get() && launchThread(thread.get())) {
      thread.set({});
    }
  }
}

std::span<const Root> deferredServiceThreads() { return deferredThreads; }

}  // namespace nib
