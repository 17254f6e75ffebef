#include "vm/threads/thread_object.h"

#include <algorithm>
#include <deque>

#include "threads/context_array.h"
#include "vm/jdk/service_threads.h"
#include "vm/runtime/arrays.h"
#include "vm/runtime/strings.h"

namespace nib {

namespace thread_fields {

constexpr const char* kOwner = "java/lang/Thread";

NIB_IMAGE_STATE InstanceField<int32_t> privateInfo{kOwner, "PrivateInfo"};
NIB_IMAGE_STATE InstanceField<int32_t> status{kOwner, "threadStatus"};
NIB_IMAGE_STATE InstanceField<int32_t> priority{kOwner, "priority"};
NIB_IMAGE_STATE InstanceField<int64_t> id{kOwner, "tid"};
NIB_IMAGE_STATE InstanceField<int64_t> stackSize{kOwner, "stackSize"};
NIB_IMAGE_STATE InstanceField<Ref> name{kOwner, "name"};
NIB_IMAGE_STATE InstanceField<Ref> parkBlocker{kOwner, "parkBlocker"};
NIB_IMAGE_STATE InstanceField<Ref> exitAction{kOwner, "exitAction"};
NIB_IMAGE_STATE InstanceField<bool> daemon{kOwner, "daemon"};
NIB_IMAGE_STATE InstanceField<bool> interrupted{kOwner, "interrupted"};
NIB_IMAGE_STATE InstanceField<bool> stoppedBeforeStart{kOwner, "stoppedBeforeStart"};
NIB_IMAGE_STATE InstanceField<bool> cancelRequested{kOwner, "cancelRequested"};
NIB_IMAGE_STATE InstanceField<bool> cancelDisabled{kOwner, "cancelDisabled"};

}  // namespace thread_fields

namespace {

constinit KnownClass threadClass{"java/lang/Thread"};

int32_t statusOfLive(const JavaThread& thread) {
  using Activity = JavaThread::Activity;
  if (thread.isEntering || thread.monitorAfterSuspension != nullptr) {
    return thread_status::kBlocked;
  }
  const Activity activity = thread.activity;
  if (activity == Activity::kSleeping || activity == Activity::kWaiting || activity == Activity::kParked) {
    return thread.hasDeadline ? thread_status::kTimedWaiting : thread_status::kWaiting;
  }
  return thread_status::kRunnable;
}

}  // namespace

JavaThread* javaThreadOf(Ref threadObject) {
  const int32_t index = thread_fields::privateInfo.get(threadObject);
  return index != 0 ? &static_cast<JavaThread&>(threads::contextAt(index)) : nullptr;
}

int32_t threadStatusOf(Ref threadObject) {
  if (const JavaThread* thread = javaThreadOf(threadObject)) {
    return statusOfLive(*thread);
  }
  const int32_t status = thread_fields::status.get(threadObject);
  return status == thread_status::kRunnable ? thread_status::kWaiting : status;
}

std::string nameOf(const JavaThread& thread) {
  return thread.object ? toUtf8(thread_fields::name.get(thread.object)) : "";
}

std::vector<JavaThread*> liveThreads() {
  std::vector<JavaThread*> live;
  for (uint32_t index = 1; index <= threads::contextCount(); ++index) {
    auto& thread = static_cast<JavaThread&>(threads::contextAt(index));
    if (thread.object && javaThreadOf(thread.object) == &thread) {
      live.push_back(&thread);
    }
  }
  std::ranges::sort(live, {}, [](const JavaThread* thread) { return thread_fields::id.get(thread->object); });
  return live;
}

Result<Ref> allThreadObjects() {
  std::deque<Handle> objects;
  for (const JavaThread* thread : liveThreads()) {
    objects.emplace_back(thread->object);
  }
  for (const Root& deferred : deferredServiceThreads()) {
    if (deferred.get()) {
      objects.emplace_back(deferred.get());
    }
  }
  return newArrayOf(threadClass, objects, [](const Handle& object) -> Result<Ref> { return *object; });
}

}  // namespace nib
