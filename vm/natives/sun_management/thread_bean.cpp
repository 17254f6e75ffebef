// ThreadMXBean.
#include <unordered_map>
#include <vector>

#include "monitors/monitor.h"
#include "vm/heap/history.h"
#include "vm/natives/native.h"
#include "vm/natives/sun_management/thread_accounts.h"
#include "vm/runtime/arrays.h"
#include "vm/runtime/backtrace.h"
#include "vm/runtime/call.h"
#include "vm/threads/deadlocks.h"
#include "vm/threads/held_monitors.h"
#include "vm/threads/life_cycle.h"
#include "vm/threads/locking.h"
#include "vm/threads/thread_object.h"

namespace nib {
namespace {

// What ManagementFactoryHelper reads from the high bits of a thread's status.
constexpr int32_t kSuspendedFlag = 0x0010'0000;
constexpr int32_t kInNativeFlag = 0x0040'0000;

constexpr const char* kSynchronizer = "java/util/concurrent/locks/AbstractOwnableSynchronizer";
constinit KnownClass synchronizerClass{kSynchronizer};
constinit KnownClass threadClass{"java/lang/Thread"};
constinit KnownClass threadInfoClass{"java/lang/management/ThreadInfo"};
constinit KnownClass traceElementClass{"java/lang/StackTraceElement"};
constinit InstanceField<Ref> ownerOfSynchronizer{kSynchronizer, "exclusiveOwnerThread"};
constinit KnownMethod newThreadInfo{
    "java/lang/management/ThreadInfo", "<init>",
    "(Ljava/lang/Thread;ILjava/lang/Object;Ljava/lang/Thread;JJJJ"
    "[Ljava/lang/StackTraceElement;[Ljava/lang/Object;[I[Ljava/lang/Object;)V"};

constinit bool measuresContention = false;
constinit bool measuresCpuTime = true;
constinit bool measuresAllocation = true;

// All the snapshots of one request are taken before anything is allocated, so they are of the same instant.
struct Snapshot {
  Handle thread;  // null if there is no such thread
  int32_t status = 0;
  Handle lock;
  Handle lockOwner;
  int64_t blockedCount = 0;
  int64_t blockedMilliseconds = -1;
  int64_t waitedCount = 0;
  int64_t waitedMilliseconds = -1;
  std::vector<BacktraceEntry> frames;
  std::vector<Handle> monitors;
  std::vector<int32_t> monitorDepths;
  std::vector<Handle> synchronizers;
};

struct Request {
  int32_t mostFrames;  // -1 for all
  bool withMonitors = false;
};

void recordStack(Snapshot& snapshot, const JavaThread& thread, Request request) {
  const auto hasRoom = [&] {
    return request.mostFrames < 0 || std::ssize(snapshot.frames) < request.mostFrames;
  };
  for (StackWalker frame(thread); (hasRoom() || request.withMonitors) && frame.next();) {
    const bool isShown = hasRoom() && !frame.method()->isHidden;
    for (const Ref object : request.withMonitors ? monitorsEnteredBy(frame, thread) : std::vector<Ref>()) {
      if (monitors::depthOf(thread, object.bits(), lockWordOf(object)) != 0) {
        snapshot.monitors.emplace_back(object);
        snapshot.monitorDepths.push_back(isShown ? static_cast<int32_t>(snapshot.frames.size()) : -1);
      }
    }
    if (isShown) {
      snapshot.frames.push_back({shortAddress(frame.method()), frame.bytecodeOffset(), false});
    }
  }
}

Snapshot takeSnapshot(Ref object, Request request) {
  Snapshot snapshot;
  snapshot.thread = object;
  snapshot.status = object ? threadStatusOf(object) : 0;
  const JavaThread* thread = object ? javaThreadOf(object) : nullptr;
  if (thread == nullptr) {
    return snapshot;
  }
  snapshot.status |= (thread->isSuspendRequested ? kSuspendedFlag : 0) |
                     (thread->activity == JavaThread::Activity::kInIo ? kInNativeFlag : 0);
  const AwaitedLock awaited = awaitedLockOf(*thread);
  snapshot.lock = awaited.object;
  snapshot.lockOwner = awaited.owner != nullptr ? awaited.owner->object : Ref();
  snapshot.blockedCount = thread->blockedCount;
  snapshot.waitedCount = thread->waitedCount;
  if (measuresContention) {
    const ThreadAccount account = accountOf(*thread);
    snapshot.blockedMilliseconds = account.blockedTime / threads::kMillisecond;
    snapshot.waitedMilliseconds = account.waitedTime / threads::kMillisecond;
  }
  recordStack(snapshot, *thread, request);
  return snapshot;
}

// Nothing lists the locks of java.util.concurrent that a thread owns, so the heap is searched for them.
void recordSynchronizers(std::vector<Snapshot>& snapshots) {
  std::unordered_multimap<uint32_t, Ref> byOwner;
  for (const Ref synchronizer : heap::instancesOf(synchronizerClass)) {
    if (const Ref owner = ownerOfSynchronizer.get(synchronizer)) {
      byOwner.emplace(owner.bits(), synchronizer);
    }
  }
  for (Snapshot& snapshot : snapshots) {
    for (auto [owned, end] = byOwner.equal_range(snapshot.thread->bits()); owned != end; ++owned) {
      snapshot.synchronizers.emplace_back(owned->second);
    }
  }
}

Result<Ref> newArrayOfHandles(Class* elementClass, const std::vector<Handle>& objects) {
  return newArrayOf(elementClass, objects, [](const Handle& object) -> Result<Ref> { return *object; });
}

Result<Ref> toThreadInfo(const Snapshot& snapshot) {
  if (!snapshot.thread) {
    return Ref();
  }
  const Handle trace = TRY(newArrayOf(traceElementClass, snapshot.frames, [](BacktraceEntry frame) {
    return newStackTraceElement(frame.method(), frame.bytecodeOffset);
  }));
  const Handle monitors = TRY(newArrayOfHandles(known::objectClass, snapshot.monitors));
  const Handle depths = TRY(heap::newArray(primitiveArrayClass('I'), monitors->length()));
  std::ranges::copy(snapshot.monitorDepths, depths->elements<int32_t>().begin());
  const Handle synchronizers = TRY(newArrayOfHandles(known::objectClass, snapshot.synchronizers));
  return construct(newThreadInfo, snapshot.thread, snapshot.status, snapshot.lock, snapshot.lockOwner,
                   snapshot.blockedCount, snapshot.blockedMilliseconds, snapshot.waitedCount,
                   snapshot.waitedMilliseconds, trace, monitors, depths, synchronizers);
}

// The Thread of each id, or null. With no ids, all of them.
Result<std::vector<Ref>> threadsWithIds(const Handle& ids) {
  const std::span<Ref> all = TRY(allThreadObjects()).elements<Ref>();
  if (!ids) {
    return std::vector(all.begin(), all.end());
  }
  std::unordered_map<int64_t, Ref> byId;
  for (const Ref thread : all) {
    byId.emplace(thread_fields::id.get(thread), thread);
  }
  std::vector<Ref> found;
  for (const int64_t id : ids->elements<int64_t>()) {
    found.push_back(byId[id]);
  }
  return found;
}

Result<Ref> dumpThreads(const Handle& ids, bool withMonitors, bool withSynchronizers, int32_t mostFrames) {
  std::vector<Snapshot> snapshots;
  for (const Ref thread : TRY(threadsWithIds(ids))) {
    snapshots.push_back(takeSnapshot(thread, {mostFrames, withMonitors}));
  }
  if (withSynchronizers) {
    recordSynchronizers(snapshots);
  }
  return newArrayOf(threadInfoClass, snapshots, toThreadInfo);
}

Status getThreadInfo(const Handle& ids, int32_t mostFrames, const Handle& results) {
  const Ref infos = TRY(dumpThreads(ids, false, false, mostFrames));
  heap::copyRefs(results->elements<Ref>().data(), infos.elements<Ref>().data(), infos.length());
  return {};
}

template <bool kMonitorsOnly>
Result<Ref> deadlockedThreads() {
  std::vector<Handle> threads;
  for (const DeadlockCycle& cycle : findDeadlocks(kMonitorsOnly)) {
    for (const JavaThread* thread : cycle) {
      threads.emplace_back(thread->object);
    }
  }
  return threads.empty() ? Ref() : newArrayOfHandles(threadClass, threads);
}

// -1 for no thread. A service thread that has not been needed yet has used nothing.
template <int64_t ThreadAccount::*kFigure>
int64_t figureOf(Ref object) {
  const JavaThread* thread = object ? javaThreadOf(object) : nullptr;
  return thread != nullptr ? accountOf(*thread).*kFigure : object ? 0 : -1;
}

// The id 0 stands for the current thread.
template <int64_t ThreadAccount::*kFigure>
Result<int64_t> figureOfThread(int64_t id) {
  if (id == 0) {
    return accountOf(currentThread()).*kFigure;
  }
  const std::span<Ref> all = TRY(allThreadObjects()).elements<Ref>();
  const auto found = std::ranges::find(all, id, [](Ref thread) { return thread_fields::id.get(thread); });
  return figureOf<kFigure>(found != all.end() ? *found : Ref());
}

template <int64_t ThreadAccount::*kFigure>
Status figuresOfThreads(const Handle& ids, const Handle& results) {
  const std::vector<Ref> threads = TRY(threadsWithIds(ids));
  std::ranges::transform(threads, results->elements<int64_t>().begin(), figureOf<kFigure>);
  return {};
}

int64_t totalAllocation() { return static_cast<int64_t>(heap::allocatedBytes()); }

template <bool* kSetting>
bool isMeasured() {
  return *kSetting;
}

template <bool* kSetting>
void setMeasured(bool isEnabled) {
  *kSetting = isEnabled;
}

// Service threads count from the start, though they get their contexts later.
Result<int32_t> liveThreadCount() { return TRY(allThreadObjects()).length(); }
Result<int32_t> dormantThreadCount() { return TRY(liveThreadCount()) - threadCounts().live; }

template <auto kCount>
auto countWithDormant() -> Result<std::remove_cvref_t<decltype(threadCounts().*kCount)>> {
  return TRY(dormantThreadCount()) + threadCounts().*kCount;
}

void resetPeakThreadCount() { threadCounts().peak = threadCounts().live; }

NIB_NATIVES(threadBeanNatives, "sun/management/ThreadImpl", native<allThreadObjects>("getThreads"),
            native<getThreadInfo>("getThreadInfo1"), native<dumpThreads>("dumpThreads0"),
            native<deadlockedThreads<true>>("findMonitorDeadlockedThreads0"),
            native<deadlockedThreads<false>>("findDeadlockedThreads0"),
            native<figureOfThread<&ThreadAccount::cpuTime>>("getThreadTotalCpuTime0"),
            native<figuresOfThreads<&ThreadAccount::cpuTime>>("getThreadTotalCpuTime1"),
            native<figureOfThread<&ThreadAccount::userTime>>("getThreadUserCpuTime0"),
            native<figuresOfThreads<&ThreadAccount::userTime>>("getThreadUserCpuTime1"),
            native<figureOfThread<&ThreadAccount::allocatedBytes>>("getThreadAllocatedMemory0"),
            native<figuresOfThreads<&ThreadAccount::allocatedBytes>>("getThreadAllocatedMemory1"),
            native<totalAllocation>("getTotalThreadAllocatedMemory"),
            native<setMeasured<&measuresCpuTime>>("setThreadCpuTimeEnabled0"),
            native<setMeasured<&measuresAllocation>>("setThreadAllocatedMemoryEnabled0"),
            native<setMeasured<&measuresContention>>("setThreadContentionMonitoringEnabled0"),
            native<resetWaitingTimes>("resetContentionTimes0"),
            native<resetPeakThreadCount>("resetPeakThreadCount0"));
NIB_NATIVES(threadManagementNatives, "sun/management/VMManagementImpl",
            native<isMeasured<&measuresCpuTime>>("isThreadCpuTimeEnabled"),
            native<isMeasured<&measuresAllocation>>("isThreadAllocatedMemoryEnabled"),
            native<isMeasured<&measuresContention>>("isThreadContentionMonitoringEnabled"),
            native<liveThreadCount>("getLiveThreadCount"),
            native<countWithDormant<&ThreadCounts::started>>("getTotalThreadCount"),
            native<countWithDormant<&ThreadCounts::peak>>("getPeakThreadCount"),
            native<countWithDormant<&ThreadCounts::daemons>>("getDaemonThreadCount"));

}  // namespace
}  // namespace nib
