#include "vm/jdk/service_threads.h"

#include <algorithm>
#include <array>

#include "vm/classes/loader.h"
#include "vm/runtime/known.h"
#include "vm/runtime/strings.h"
#include "vm/threads/main_thread.h"

namespace nib {
namespace {

constexpr std::array<std::string_view, 3> kServiceThreadNames{"Reference Handler", "Finalizer",
                                                              "Common-Cleaner"};

constinit InstanceField<Ref> nameOfServiceThread{"java/lang/Thread", "name"};
constinit bool serviceThreadsAreAwake = false;
NIB_IMAGE_STATE std::array<Root, kServiceThreadNames.size()> deferredThreads;

// The number of names if it is no service thread.
size_t serviceIndexOf(Ref thread) {
  // All three are of classes that only the library can instantiate.
  if (!thread.klass()->loader->isBoot() || thread.klass()->name == "java/lang/Thread") {
    return kServiceThreadNames.size();
  }
  return std::ranges::find(kServiceThreadNames, toUtf8(nameOfServiceThread.get(thread))) -
         kServiceThreadNames.begin();
}

}  // namespace

bool isServiceThread(Ref thread) { return serviceIndexOf(thread) < kServiceThreadNames.size(); }

bool deferServiceThread(Ref thread) {
  const size_t index = serviceThreadsAreAwake ? deferredThreads.size() : serviceIndexOf(thread);
  if (index == deferredThreads.size() || deferredThreads.at(index).get()) {
    return false;
  }
  deferredThreads.at(index).set(thread);
  return true;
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
