#include "vm/natives/sun_management/memory_pools.h"

#include <algorithm>

#include "vm/classes/boot_loader.h"
#include "vm/jdk/uptime.h"
#include "vm/natives/native.h"
#include "vm/runtime/arrays.h"
#include "vm/runtime/call.h"
#include "vm/runtime/strings.h"
#include "vm/support/metadata.h"

namespace nib {
namespace {

enum class Manager : uint8_t { kMetadata, kYoung, kFull };

constexpr std::array<std::string_view, 4> kPoolNames{"Metaspace", "Eden Space", "Survivor Space",
                                                     "Tenured Gen"};
constexpr std::array<std::string_view, 3> kManagerNames{"Metaspace Manager", "Copy", "MarkSweepCompact"};
constexpr std::array kManagers{Manager::kMetadata, Manager::kYoung, Manager::kFull};

constexpr const char* kPoolBean = "sun/management/MemoryPoolImpl";
constexpr const char* kManagerBean = "sun/management/MemoryManagerImpl";
constinit KnownClass poolInterface{"java/lang/management/MemoryPoolMXBean"};
constinit KnownClass managerInterface{"java/lang/management/MemoryManagerMXBean"};
constinit KnownClass usageClass{"java/lang/management/MemoryUsage"};
constinit KnownMethod newUsage{"java/lang/management/MemoryUsage", "<init>", "(JJJJ)V"};
constinit KnownMethod newPoolBean{kPoolBean, "<init>", "(Ljava/lang/String;ZJJ)V"};
constinit KnownMethod newManagerBean{kManagerBean, "<init>", "(Ljava/lang/String;)V"};
constinit KnownMethod newGcInfoObject{"com/sun/management/GcInfo", "<init>",
                                      "(Lcom/sun/management/internal/GcInfoBuilder;JJJ"
                                      "[Ljava/lang/management/MemoryUsage;[Ljava/lang/management/MemoryUsage;"
                                      "[Ljava/lang/Object;)V"};

constinit std::array<Root, kPools.size()> poolBeans;
constinit std::array<Root, kManagers.size()> managerBeans;

template <size_t kCount>
size_t indexOfBean(const std::array<Root, kCount>& beans, Ref bean) {
  return std::ranges::find(beans, bean, &Root::get) - beans.begin();
}

// Another thread may have made the same bean meanwhile.
Ref keepFirst(Root& root, Ref bean) {
  if (!root.get()) {
    root.set(bean);
  }
  return root.get();
}

bool manages(Manager manager, Pool pool) {
  return (manager == Manager::kMetadata) == (pool == Pool::kMetadata) &&
         (manager != Manager::kYoung || pool != Pool::kOld);
}

Result<Ref> beanOfPool(Pool pool) {
  Root& root = poolBeans.at(static_cast<size_t>(pool));
  if (root.get()) {
    return root.get();
  }
  // A threshold of -1 is one that the pool does not support.
  const bool isHeap = pool != Pool::kMetadata;
  const Ref name = TRY(newString(kPoolNames.at(static_cast<size_t>(pool))));
  return keepFirst(root,
                   TRY(construct(newPoolBean, name, isHeap, int64_t{isHeap && pool != Pool::kOld ? -1 : 0},
                                 int64_t{isHeap ? 0 : -1})));
}

// The richer bean of jdk.management, if that module is there.
Result<Method*> collectorConstructor() {
  Class* bean = TRY(findBootClass(Symbol::intern("com/sun/management/internal/GarbageCollectorExtImpl")));
  return (bean != nullptr ? bean : requireBootClass("sun/management/GarbageCollectorImpl"))
      ->declaredMethod(Symbol::intern("<init>"), Symbol::intern("(Ljava/lang/String;)V"));
}

Result<Ref> beanOfManager(Manager manager) {
  Root& root = managerBeans.at(static_cast<size_t>(manager));
  if (root.get()) {
    return root.get();
  }
  Method* constructor = manager == Manager::kMetadata ? newManagerBean.get() : TRY(collectorConstructor());
  const Ref name = TRY(newString(kManagerNames.at(static_cast<size_t>(manager))));
  return keepFirst(root, TRY(construct(constructor, name)));
}

Result<Ref> allPools() { return newArrayOf(poolInterface, kPools, beanOfPool); }
Result<Ref> allManagers() { return newArrayOf(managerInterface, kManagers, beanOfManager); }

Result<Ref> poolsOfManager(Ref bean) {
  const Manager manager = kManagers.at(indexOfBean(managerBeans, bean));
  std::vector<Pool> pools;
  std::ranges::copy_if(kPools, std::back_inserter(pools), [=](Pool pool) { return manages(manager, pool); });
  return newArrayOf(poolInterface, pools, beanOfPool);
}

Result<Ref> managersOfPool(Ref bean) {
  std::vector<Manager> managers;
  std::ranges::copy_if(kManagers, std::back_inserter(managers),
                       [=](Manager manager) { return manages(manager, poolOfBean(bean)); });
  return newArrayOf(managerInterface, managers, beanOfManager);
}

Result<Ref> totalUsage(Ref /*self*/, bool ofHeap) {
  const heap::Usage usage = heap::usage();
  return newMemoryUsage(ofHeap ? PoolUsage{usage.used, usage.committed, usage.maximum}
                               : usageOf(Pool::kMetadata, usage));
}

Result<Ref> poolUsage(Ref bean) { return newMemoryUsage(usageOf(poolOfBean(bean), heap::usage())); }

// Metadata never shrinks, so it has no peak of its own.
size_t* recordedPeak(Pool pool) {
  const std::array<size_t*, kPools.size()> peaks{nullptr, &heap::history.edenPeak,
                                                 &heap::history.survivorPeak, &heap::history.oldPeak};
  return peaks.at(static_cast<size_t>(pool));
}

Result<Ref> peakUsage(Ref bean) {
  PoolUsage usage = usageOf(poolOfBean(bean), heap::usage());
  if (const size_t* peak = recordedPeak(poolOfBean(bean))) {
    usage.used = std::max(usage.used, *peak);
  }
  return newMemoryUsage(usage);
}

void resetPeakUsage(Ref bean) {
  if (size_t* peak = recordedPeak(poolOfBean(bean))) {
    *peak = 0;
  }
}

Result<Ref> usageAfterCollection(Ref bean) {
  const Pool pool = poolOfBean(bean);
  if (pool == Pool::kMetadata) {
    return Ref();
  }
  const heap::History& history = heap::history;
  const bool youngIsLater =
      history.lastYoung.after.youngCollections > history.lastFull.after.youngCollections;
  const heap::Usage& after =
      (youngIsLater && pool != Pool::kOld ? history.lastYoung : history.lastFull).after;
  return newMemoryUsage(
      {usageOf(pool, after).used, usageOf(pool, after).committed, usageOf(pool, heap::usage()).maximum});
}

int64_t collectionCount(Ref bean) {
  return static_cast<int64_t>(isFullCollectorBean(bean) ? heap::usage().fullCollections
                                                        : heap::usage().youngCollections);
}

int64_t collectionTime(Ref bean) {
  const uint64_t total =
      isFullCollectorBean(bean) ? heap::usage().fullNanoseconds : heap::usage().youngNanoseconds;
  return threads::isTimeVirtual() ? 0 : static_cast<int64_t>(total) / threads::kMillisecond;
}

Result<Ref> lastGcInfo(const Handle& builder, Ref bean) {
  if (collectionCount(bean) == 0) {
    return Ref();
  }
  const heap::Collection last = isFullCollectorBean(bean) ? heap::history.lastFull : heap::history.lastYoung;
  return newGcInfo(builder, last);
}

int32_t extraGcAttributeCount() { return 0; }
void setVerboseGc(Ref /*self*/, bool verbose) { heap::setVerbose(verbose); }

NIB_NATIVES(memoryBeanNatives, "sun/management/MemoryImpl", native<allPools>("getMemoryPools0"),
            native<allManagers>("getMemoryManagers0"), native<totalUsage>("getMemoryUsage0"),
            native<setVerboseGc>("setVerboseGC"));
NIB_NATIVES(poolBeanNatives, kPoolBean, native<poolUsage>("getUsage0"), native<peakUsage>("getPeakUsage0"),
            native<resetPeakUsage>("resetPeakUsage0"), native<usageAfterCollection>("getCollectionUsage0"),
            native<managersOfPool>("getMemoryManagers0"));
NIB_NATIVES(managerBeanNatives, kManagerBean, native<poolsOfManager>("getMemoryPools0"));
NIB_NATIVES(collectorBeanNatives, "sun/management/GarbageCollectorImpl",
            native<collectionCount>("getCollectionCount"), native<collectionTime>("getCollectionTime"));
NIB_NATIVES(gcInfoNatives, "com/sun/management/internal/GcInfoBuilder", native<lastGcInfo>("getLastGcInfo0"),
            native<extraGcAttributeCount>("getNumGcExtAttributes"),
            native<nothingToDo>("fillGcAttributeInfo"));

}  // namespace

// The generations share the heap's limit, so each may grow to all of it.
PoolUsage usageOf(Pool pool, const heap::Usage& heapUsage) {
  const size_t survivorCommitted = heapUsage.youngCommitted / 3;
  switch (pool) {
    case Pool::kEden:
      return {heap::edenUsed(heapUsage), heapUsage.youngCommitted - survivorCommitted, heapUsage.maximum};
    case Pool::kSurvivor:
      return {heapUsage.survivorUsed, survivorCommitted, heapUsage.maximum};
    case Pool::kOld:
      return {heap::oldUsed(heapUsage),
              heapUsage.committed - std::min(heapUsage.committed, heapUsage.youngCommitted),
              heapUsage.maximum};
    default:
      const size_t used = metadata::top() - kMetadataStart;
      return {used, roundUp(used, kPageSize), kMetadataEnd - kMetadataStart};
  }
}

Result<Ref> newMemoryUsage(PoolUsage usage) {
  const size_t committed = std::max(usage.used, usage.committed);
  return construct(newUsage, int64_t{0}, static_cast<int64_t>(usage.used), static_cast<int64_t>(committed),
                   static_cast<int64_t>(std::max(committed, usage.maximum)));
}

Pool poolOfBean(Ref bean) { return kPools.at(indexOfBean(poolBeans, bean)); }
bool isFullCollectorBean(Ref bean) { return kManagers.at(indexOfBean(managerBeans, bean)) == Manager::kFull; }

std::string_view collectorName(bool isFull) {
  return kManagerNames.at(static_cast<size_t>(isFull ? Manager::kFull : Manager::kYoung));
}

Result<Ref> newGcInfo(const Handle& builder, const heap::Collection& collection) {
  const auto usageOfPools = [](const heap::Usage& usage) {
    return newArrayOf(usageClass, kPools, [&](Pool pool) { return newMemoryUsage(usageOf(pool, usage)); });
  };
  const Handle before = TRY(usageOfPools(collection.before));
  const Handle after = TRY(usageOfPools(collection.after));
  const Handle extraAttributes = TRY(heap::newArray(known::objectArrayClass, 0));
  const uint64_t number =
      collection.isFull ? collection.after.fullCollections : collection.after.youngCollections;
  return construct(newGcInfoObject, builder, static_cast<int64_t>(number),
                   millisecondsIntoRun(collection.startTime), millisecondsIntoRun(collection.endTime), before,
                   after, extraAttributes);
}

}  // namespace nib
