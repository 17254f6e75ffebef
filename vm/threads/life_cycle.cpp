#include "vm/threads/life_cycle.h"

#include <algorithm>
#include <cstdio>
#include <new>

#include "monitors/monitor.h"
#include "threads/context_array.h"
#include "threads/scheduler.h"
#include "vm/jdk/service_threads.h"
#include "vm/jdk/uptime.h"
#include "vm/launcher/options.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/support/fatal.h"
#include "vm/support/machine.h"
#include "vm/threads/blocking.h"
#include "vm/threads/deadlocks.h"
#include "vm/threads/locking.h"
#include "vm/threads/main_thread.h"
#include "vm/threads/signals.h"
#include "vm/threads/synchronization.h"
#include "vm/threads/thread_object.h"
#include "vm/threads/wait_queue.h"

namespace nib {
namespace {

constexpr size_t kDefaultStackSize = kMiB;
constexpr size_t kSmallestStackSize = 128 * kKiB;
constexpr int64_t kLargestStackSize = kGiB;
constexpr size_t kDefaultGuardPages = 4;
constexpr size_t kMemoryPerThread = 12 * kKiB;  // a shallow stack, its page tables and the objects

// Thread.MAX_PRIORITY, or a busy thread of the program could keep finalizers and cleaners from freeing
// memory.
constexpr int32_t kServicePriority = 10;

NIB_IMAGE_STATE KnownMethod attachMain{"java/lang/Thread", "attachMain", "()V"};
NIB_IMAGE_STATE KnownMethod attachAfterMain{"java/lang/Thread", "attachAfterMain", "()V"};
NIB_IMAGE_STATE KnownMethod runOfThread{"java/lang/Thread", "run", "()V"};
NIB_IMAGE_STATE KnownMethod exitOfThread{"java/lang/Thread", "exit", "()V"};
NIB_IMAGE_STATE KnownMethod dispatchUncaughtException{"java/lang/Thread", "dispatchUncaughtException",
                                                      "(Ljava/lang/Throwable;)V"};

NIB_IMAGE_STATE ThreadNumbering numbering{};
constinit ThreadCounts counts{};
constinit WaitQueue lastThreadWaiters;

bool isOnlyNonDaemon() { return counts.live - counts.daemons == 1; }

// Stacks are committed lazily, so the kernel would not refuse one: it would end the process later on.
bool hasMemoryForThread() { return static_cast<size_t>(counts.live) < usableMemory() / kMemoryPerThread; }

JavaThread* newJavaThread(void (*body)(), size_t stackSize, int32_t priority, bool isDaemon) {
  if (!hasMemoryForThread()) {
    return nullptr;
  }
  auto* thread = static_cast<JavaThread*>(threads::allocateContext(stackSize));
  if (thread != nullptr) {
    thread->body = body;
    thread->basePriority = thread->priority = priority;
    thread->isDaemon = isDaemon;
    ++counts.started;
    counts.peak = std::max(counts.peak, ++counts.live);
    counts.daemons += isDaemon ? 1 : 0;
  }
  return thread;
}

void bind(JavaThread& thread, Ref threadObject) {
  thread.object = threadObject;
  thread_fields::privateInfo.set(threadObject, static_cast<int32_t>(thread.index));
}

void reportUncaughtException() {
  JavaThread& self = currentThread();
  const Ref exception = catchException();
  if (exception && synchronizationListener != nullptr) {
    synchronizationListener->threw(exception);
  }
  if (exception && call<void>(dispatchUncaughtException, self.object, exception).failed()) {
    const std::string type = catchException().klass()->externalName();
    std::fprintf(stderr, "\nException: %s thrown from the UncaughtExceptionHandler in thread \"%s\"\n",
                 type.c_str(), nameOf(self).c_str());
  }
}

// JLS 17.4.4: all that the thread did comes before another finds that it has ended.
void endThreadObject() {
  JavaThread& self = currentThread();
  reportUncaughtException();
  self.isEnding = true;
  self.stopRequest = {};
  thread_fields::cancelDisabled.set(self.object, true);
  if (call<void>(exitOfThread, self.object).failed()) {
    catchException();
  }
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->ending();
  }
  if (onThreadEnding != nullptr) [[unlikely]] {
    onThreadEnding();
  }
  const Synchronized joiners(self.object);
  thread_fields::status.set(self.object, thread_status::kTerminated);
  thread_fields::privateInfo.set(self.object, 0);
  monitors::notify(self.object.bits(), lockWordOf(self.object), /*all=*/true);
}

void runThreadObject() {
  const JavaThread& self = currentThread();
  if (!thread_fields::stoppedBeforeStart.get(self.object)) {
    // An exception stays pending for the handler.
    static_cast<void>(callVirtual<void>(runOfThread, self.object));
  }
  endThreadObject();
}

void runJavaThread() {
  JavaThread& self = currentThread();
  self.body();
  monitors::retireCurrentThread();
  self.object = {};
  --counts.live;
  counts.daemons -= self.isDaemon ? 1 : 0;
  if (isOnlyNonDaemon()) {
    lastThreadWaiters.wakeAll();
  }
}

void configureScheduler(const Options& asked) {
  threads::configureStacks(
      asked.stackSize == 0 ? kDefaultStackSize : std::max(asked.stackSize, kSmallestStackSize),
      asked.guardPages.value_or(kDefaultGuardPages));
  threads::configureContexts(sizeof(JavaThread),
                             [](void* slot) -> threads::Context* { return new (slot) JavaThread; });
  threads::configure(
      {.quantum = static_cast<int32_t>(asked.quantum.value_or(threads::Settings().quantum)),
       .isFair = asked.scheduler == Options::Scheduler::kFair,
       .body = runJavaThread,
       .beforeSwitch = asked.monitors == Options::Monitors::kElide ? monitors::stopEliding : nullptr,
       .onIdle = exitIfDeadlocked,
       .onSignal = receiveSignal});
}

}  // namespace

void runMainThread(void (*body)()) {
  configureScheduler(options());
  runStartTime = threads::monotonicTime();
  configureLocking(options());
  catchQuitSignal();
  JavaThread* main = newJavaThread(body, 0, threads::kNormalPriority, /*isDaemon=*/false);
  if (main == nullptr) {
    fatal("there is no memory for the main thread's stack; lower -Xss");
  }
  threads::start(*main);
  threads::run();
  fatal("the main thread has returned");
}

Status createMainThreadObject() { return call<void>(attachMain); }

void restoreMainThread(Ref threadObject) {
  bindToCurrentThread(threadObject);
  restoreSignalHandlers();
}

void bindToCurrentThread(Ref threadObject) { bind(currentThread(), threadObject); }

bool launchThread(Ref threadObject) {
  const int64_t stackSize =
      std::clamp<int64_t>(thread_fields::stackSize.get(threadObject), 0, kLargestStackSize);
  const int32_t priority =
      isServiceThread(threadObject) ? kServicePriority : thread_fields::priority.get(threadObject);
  JavaThread* thread =
      newJavaThread(runThreadObject, stackSize, priority, thread_fields::daemon.get(threadObject));
  if (thread != nullptr) {
    bind(*thread, threadObject);
    threads::start(*thread);
  }
  return thread != nullptr;
}

JavaThread* launchVmThread(void (*body)(), uint8_t priority) {
  JavaThread* thread = newJavaThread(body, 0, priority, /*isDaemon=*/true);
  if (thread != nullptr) {
    threads::start(*thread);
  }
  return thread;
}

Status startThread(Ref threadObject) {
  if (!deferServiceThread(threadObject) && !launchThread(threadObject)) {
    return raise(errors::kOutOfMemory,
                 "unable to create native thread: possibly out of memory or process/resource limits reached");
  }
  thread_fields::status.set(threadObject, thread_status::kRunnable);
  threads::preemptIfOutranked();
  return {};
}

void finishMainThread() {
  endThreadObject();
  JavaThread& self = currentThread();
  monitors::setBasePriority(self, threads::kNormalPriority);
  if (call<void>(attachAfterMain).failed()) {
    catchException();
  }
  while (!isOnlyNonDaemon()) {
    lastThreadWaiters.wait();
  }
  if (synchronizationListener != nullptr) [[unlikely]] {
    synchronizationListener->outlivedOthers();
  }
  threads::ignorePriorities();
}

ThreadCounts& threadCounts() { return counts; }

ThreadNumbering& threadNumbering() { return numbering; }

int64_t monotonicNanoseconds() { return threads::monotonicTime(); }

int64_t wallClockNanoseconds() { return threads::wallTime(); }

}  // namespace nib
