// Notifications of collections and of crossed usage thresholds. Both are noticed at a collection, and
// delivered later by a thread of their own.
#include <vector>

#include "threads/clock.h"
#include "vm/natives/native.h"
#include "vm/natives/sun_management/memory_pools.h"
#include "vm/runtime/call.h"
#include "vm/runtime/strings.h"
#include "vm/threads/wait_queue.h"

namespace nib {
namespace {

// If listeners fall this far behind, further collections go unreported.
constexpr size_t kMostUndelivered = 256;

constexpr const char* kNotificationThread = "jdk/internal/misc/NotificationThread";
constexpr const char* kCollectorBean = "com/sun/management/internal/GarbageCollectorExtImpl";
constinit KnownMethod launchNotifier{kNotificationThread, "launch", "()V"};
constinit KnownMethod triggerSensor{"sun/management/Sensor", "trigger",
                                    "(ILjava/lang/management/MemoryUsage;)V"};
constinit KnownMethod clearSensor{"sun/management/Sensor", "clear", "()V"};
constinit KnownMethod getGcInfoBuilder{kCollectorBean, "getGcInfoBuilder",
                                       "()Lcom/sun/management/internal/GcInfoBuilder;"};
constinit KnownMethod createGcNotification{
    kCollectorBean, "createGCNotification",
    "(JLjava/lang/String;Ljava/lang/String;Ljava/lang/String;Lcom/sun/management/GcInfo;)V"};

struct Threshold {
  Root sensor;
  size_t limit = 0;  // 0 is none
  bool isExceeded = false;
};

struct PoolThresholds {
  Threshold usage;
  Threshold collection;
};

constinit std::array<PoolThresholds, kPools.size()> thresholds;
constinit std::array<Root, 2> listenedCollectors;  // young, full
constinit std::vector<heap::Collection> undelivered;
constinit WaitQueue notifier;

Status startNotifier() {
  if (heap::history.onCollection != nullptr) {
    return {};
  }
  heap::history.onCollection = [](const heap::Collection& collection) {
    if (undelivered.size() < kMostUndelivered) {
      undelivered.push_back(collection);
      notifier.wakeAll();
    }
  };
  return call<void>(launchNotifier);
}

// A usage threshold reports each crossing once; a collection threshold reports every collection that ends
// above it.
Status checkThreshold(Threshold& threshold, PoolUsage usage, bool repeats) {
  const bool wasExceeded = threshold.isExceeded;
  threshold.isExceeded = threshold.limit != 0 && usage.used >= threshold.limit;
  if (threshold.isExceeded && (repeats || !wasExceeded)) {
    const Ref usageObject = TRY(newMemoryUsage(usage));
    return callVirtual<void>(triggerSensor, threshold.sensor.get(), int32_t{1}, usageObject);
  }
  return wasExceeded && !threshold.isExceeded ? callVirtual<void>(clearSensor, threshold.sensor.get())
                                              : Status();
}

Status announceCollection(const Handle& collector, const heap::Collection& collection) {
  const Handle builder = TRY(call<Ref>(getGcInfoBuilder, collector));
  const Handle info = TRY(newGcInfo(builder, collection));
  const Handle name = TRY(newString(collectorName(collection.isFull)));
  const Handle action = TRY(newString(collection.isFull ? "end of major GC" : "end of minor GC"));
  const Handle cause = TRY(newString(collection.wasRequested ? "System.gc()" : "Allocation Failure"));
  return call<void>(createGcNotification, collector, threads::wallTime() / threads::kMillisecond, name,
                    action, cause, info);
}

Status deliverNext() {
  while (undelivered.empty()) {
    notifier.wait();
  }
  const heap::Collection collection = undelivered.front();
  undelivered.erase(undelivered.begin());
  for (const Pool pool : kPools) {
    PoolThresholds& ofPool = thresholds.at(static_cast<size_t>(pool));
    TRY(checkThreshold(ofPool.usage, usageOf(pool, collection.before), false));
    TRY(checkThreshold(ofPool.usage, usageOf(pool, collection.after), false));
    if (collection.isFull || pool != Pool::kOld) {
      TRY(checkThreshold(ofPool.collection, usageOf(pool, collection.after), true));
    }
  }
  const Ref collector = listenedCollectors.at(collection.isFull ? 1 : 0).get();
  return collector ? announceCollection(collector, collection) : Status();
}

template <Threshold PoolThresholds::*kWhich>
Status setSensor(Ref bean, Ref sensor) {
  (thresholds.at(static_cast<size_t>(poolOfBean(bean))).*kWhich).sensor.set(sensor);
  return startNotifier();
}

template <Threshold PoolThresholds::*kWhich>
void setThreshold(Ref bean, int64_t /*current*/, int64_t limit) {
  (thresholds.at(static_cast<size_t>(poolOfBean(bean))).*kWhich).limit = limit;
}

Status setNotificationEnabled(Ref /*self*/, Ref collector, bool isEnabled) {
  listenedCollectors.at(isFullCollectorBean(collector) ? 1 : 0).set(isEnabled ? collector : Ref());
  return startNotifier();
}

NIB_NATIVES(notifierNatives, kNotificationThread, native<deliverNext>("deliverNext"));
NIB_NATIVES(thresholdNatives, "sun/management/MemoryPoolImpl",
            native<setSensor<&PoolThresholds::usage>>("setPoolUsageSensor"),
            native<setSensor<&PoolThresholds::collection>>("setPoolCollectionSensor"),
            native<setThreshold<&PoolThresholds::usage>>("setUsageThreshold0"),
            native<setThreshold<&PoolThresholds::collection>>("setCollectionThreshold0"));
NIB_NATIVES(gcNotificationNatives, kCollectorBean, native<setNotificationEnabled>("setNotificationEnabled"));

}  // namespace
}  // namespace nib
