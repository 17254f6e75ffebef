#include "vm/races/tracker.h"

#include <algorithm>

#include "threads/context_array.h"
#include "threads/hooks.h"
#include "threads/scheduler.h"
#include "vm/intrinsics/observation.h"
#include "vm/jdk/service_threads.h"
#include "vm/races/instrumentation.h"
#include "vm/runtime/identity_hash.h"
#include "vm/threads/synchronization.h"
#include "vm/threads/thread_object.h"

namespace nib::races {

constinit Tracking tracking;

namespace {

// Channels that are no field take the offsets of the object's header.
constexpr uint32_t kMonitorOffset = 0;
constexpr uint32_t kPermitOffset = 4;

// How often an access at one place is a step: at first always, and if it races, now and then ever after.
constexpr uint32_t kVisitsOfAnyAccess = 8;
constexpr uint32_t kVisitsOfRacyAccess = 1000;
constexpr uint32_t kPeriodOfRacyAccess = 61;

struct HeldLock {
  uint32_t serial;
  LockName name;
  HolderId outer;  // the thread without it
};

struct TrackedThread {
  uint32_t number = 0;
  HolderId holder = 0;
  std::vector<HeldLock> locks;
  uint32_t housekeepingDepth = 0;
  int32_t pollsBeforeHousekeeping = 0;
  bool isNewLibraryCall = false;
  bool hasUsedFence = false;
  bool isService = false;
};

constinit std::vector<std::unique_ptr<TrackedThread>> trackedThreads;  // by context index
constinit TrackedThread* running = nullptr;
constinit std::vector<std::string> threadNames;  // as they were at the start or the end
constinit uint32_t lockCount = kOptimisticStamp;
constinit const Class* threadGroupClass = nullptr;

// Housekeeping has a generator of its own, so that it has no effect on the hashes that the program sees.
constinit threads::Random spareHashGenerator{0x6e6962};
constinit bool usesSpareHashes = false;

void updateWatching() {
  const bool isHousekeeping = running->housekeepingDepth > 0;
  moment.isWatching = threadNames.size() > 1 && !isHousekeeping;
  if (tracking.stepper != nullptr && std::exchange(usesSpareHashes, isHousekeeping) != isHousekeeping) {
    std::swap(identityHashGenerator(), spareHashGenerator);
    threads::makePollsFree(isHousekeeping);
  }
}

void track(JavaThread& thread) {
  trackedThreads.resize(std::max<size_t>(trackedThreads.size(), thread.index + 1));
  trackedThreads[thread.index] = std::make_unique<TrackedThread>();
  TrackedThread& tracked = *trackedThreads[thread.index];
  tracked.number = threadNames.size();
  tracked.holder = newThreadHolder(tracked.number);
  tracked.isService = thread.object && isServiceThread(thread.object);
  threadNames.push_back(nameOf(thread));
  laneOfThread.push_back(forkLane());
}

void addLock(uint32_t serial, LockName name) {
  const HolderId outer = places.holder;
  const bool isReentry = !running->locks.empty() && running->locks.back().serial == serial;
  running->locks.push_back({serial, name, outer});
  places.holder = isReentry ? outer : holderWith(outer, name);
}

// Those taken after it are added again.
void removeLock(uint32_t serial) {
  std::vector<HeldLock>& locks = running->locks;
  if (!locks.empty() && locks.back().serial == serial) [[likely]] {
    places.holder = locks.back().outer;
    locks.pop_back();
    return;
  }
  const auto found = std::ranges::find(locks.rbegin(), locks.rend(), serial, &HeldLock::serial);
  if (found != locks.rend()) {
    const std::vector<HeldLock> inner(found.base(), locks.end());
    places.holder = found->outer;
    locks.erase(found.base() - 1, locks.end());
    for (const HeldLock& lock : inner) {
      addLock(lock.serial, lock.name);
    }
  }
}

Channel& lockOf(Ref object) {
  Channel& channel = channelOf(object, kMonitorOffset);
  if (channel.serial == 0) {
    channel.serial = ++lockCount;
    channel.name = newLockName(object);
  }
  return channel;
}

bool isBookkeeping() {
  const Frame top = currentThread().top;
  return top.registers != nullptr && top.method()->owner == threadGroupClass &&
         isThreadBookkeeping(*top.method());
}

Step stepAt(Action action, Ref holder, size_t offset, PlaceId place) {
  return {.action = action,
          .place = place,
          .address = holder ? holder.address() + offset : 0,
          .variable = holder ? Variable::at(holder, offset) : Variable()};
}

Ref takeStep(const Step& step, const Handle& holder) {
  tracking.stepper->step(step);
  return holder;
}

// For the actions that are steps wherever they are, and even in a thread that is alone.
void stepAlways(Action action, Ref holder = {}, size_t offset = 0) {
  if (tracking.stepper != nullptr && running->housekeepingDepth == 0) {
    Step step = stepAt(action, holder, offset, placeOf(currentThread().top));
    const Reach reach = places.all[step.place].reach;
    step.isMajor =
        std::exchange(places.isNewLibraryCall, true) || action == Action::kYield || reach == Reach::kProgram;
    tracking.stepper->step(step);
  }
}

void releaseTo(Ref holder, uint32_t offset) {
  if (moment.isWatching) {
    release(channelOf(holder, offset));
  }
}

void acquireFrom(Ref holder, uint32_t offset) {
  if (moment.isWatching) {
    acquire(holder, offset);
  }
}

bool wakesSpuriously() {
  return tracking.stepper != nullptr && !isInHousekeeping() && tracking.stepper->wakesSpuriously();
}

class Listener final : public SynchronizationListener {
 public:
  void entering(const Handle& monitor) override {
    if (tracking.stepper == nullptr || isBookkeeping()) {
      return;
    }
    const uint32_t serial = lockOf(monitor).serial;
    if (std::ranges::count(running->locks, serial, &HeldLock::serial) == 0) {
      stepBefore(Action::kEnter, monitor, kMonitorOffset);
    }
  }

  void entered(Ref monitor) override {
    Channel& lock = lockOf(monitor);
    addLock(lock.serial, lock.name);
    if (moment.isWatching && !isBookkeeping()) {
      acquire(lock);
    }
  }

  void exited(const Handle& monitor) override {
    Channel& lock = lockOf(monitor);
    removeLock(lock.serial);
    if (moment.isWatching) {
      release(lock);
    }
    if (tracking.stepper != nullptr && !isBookkeeping()) {
      stepBefore(Action::kExit, monitor, kMonitorOffset);
    }
  }

  // The step comes before the test for an interrupt, and the monitor is held throughout it.
  bool waiting(const Handle& monitor) override {
    stepAlways(Action::kWait, monitor, kMonitorOffset);
    releaseTo(monitor, kMonitorOffset);
    return wakesSpuriously();
  }

  void waited(Ref monitor) override { acquireFrom(monitor, kMonitorOffset); }

  void notified(Ref monitor) override {
    if (tracking.stepper != nullptr && moment.isWatching) {
      tracking.stepper->witnessed(
          stepAt(Action::kNotify, monitor, kMonitorOffset, placeOf(currentThread().top)));
    }
  }

  bool parking() override {
    stepAlways(Action::kPark, currentThread().object, kPermitOffset);
    return wakesSpuriously();
  }

  void parked() override { acquireFrom(currentThread().object, kPermitOffset); }

  void unparking(const Handle& threadObject) override {
    releaseTo(stepBefore(Action::kUnpark, threadObject, kPermitOffset), kPermitOffset);
  }

  void interrupting(const Handle& threadObject) override {
    const uint32_t offset = thread_fields::interrupted.offsetIn(threadObject);
    releaseTo(stepBefore(Action::kInterrupt, threadObject, offset), offset);
  }

  void sawInterrupt() override {
    const Ref self = currentThread().object;
    acquireFrom(self, thread_fields::interrupted.offsetIn(self));
  }

  void sleeping() override { stepAlways(Action::kSleep); }

  bool yielding() override {
    if (tracking.stepper != nullptr && isInHousekeeping()) {
      tracking.stepper->polledInHousekeeping();
    }
    stepAlways(Action::kYield);
    return tracking.stepper != nullptr;
  }

  void polled() override {
    if (tracking.stepper == nullptr) {
      return;
    }
    if (isInHousekeeping()) {
      tracking.stepper->polledInHousekeeping();
      return;
    }
    Step step = stepAt(Action::kCompute, {}, 0, placeOf(currentThread().top));
    step.isMajor = false;
    tracking.stepper->step(step);
  }

  void ending() override {
    threadNames[running->number] = nameOf(currentThread());
    const uint32_t offset = thread_fields::status.offsetIn(currentThread().object);
    places.isNewLibraryCall = true;
    const Ref self = stepBefore(Action::kEnd, currentThread().object, offset);
    releaseTo(self, offset);
  }

  void threw(Ref uncaughtException) override {
    if (tracking.stepper != nullptr) {
      tracking.stepper->threw(uncaughtException);
    }
  }

  void outlivedOthers() override { acquireEverything(); }

  void initializing(Class& klass) override {
    if (!isProgramClass(klass)) {
      beginHousekeeping();
    } else if (hasInitializer(klass)) {
      beginInitializer(klass);
    }
  }

  void initialized(Class& klass) override {
    if (!isProgramClass(klass)) {
      endHousekeeping();
    } else if (hasInitializer(klass)) {
      endInitializer(klass);
    }
  }

  // The polls that are left of the slice are kept for afterwards, so that its end does not depend on this
  // work.
  void beginHousekeeping() override {
    if (running->housekeepingDepth++ == 0 && tracking.stepper != nullptr) {
      running->pollsBeforeHousekeeping = threads::restartSlice();
    }
    updateWatching();
  }

  void endHousekeeping() override {
    if (--running->housekeepingDepth == 0 && tracking.stepper != nullptr) {
      threads::restartSlice(std::max(running->pollsBeforeHousekeeping, 1));
    }
    updateWatching();
  }

 private:
  static bool hasInitializer(const Class& klass) {
    return std::ranges::any_of(klass.methods, &Method::isClassInitializer);
  }
};

class SwitchWatcher final : public threads::Observer {
 public:
  void started(threads::Context& thread) override {
    track(static_cast<JavaThread&>(thread));
    sharedStateIsObserved = true;
    updateWatching();
    noteReady(thread);
  }

  void woken(threads::Context& thread) override { noteReady(thread); }

  void stopped(threads::Context& thread) override {
    running->holder = places.holder;
    running->isNewLibraryCall = places.isNewLibraryCall;
    if (thread.state == threads::State::kDead) {
      endLane(moment.lane);
    }
    if (tracking.stepper != nullptr) {
      tracking.stepper->stopped(thread, running->number);
    }
  }

  void resumed(threads::Context& thread) override {
    running = trackedThreads[thread.index].get();
    places.holder = running->holder;
    places.isNewLibraryCall = running->isNewLibraryCall;
    switchToLane(laneOfThread[running->number]);
    if (running->isService) {
      acquireEverything();  // It acts on objects that the collector has found all threads to be done with.
    }
    updateWatching();
  }

 private:
  static void noteReady(threads::Context& thread) {
    if (tracking.stepper != nullptr) {
      tracking.stepper->becameReady(thread, numberOfThread(thread));
    }
  }
};

class ShadowMover final : public heap::MoveWatcher {
 public:
  void moved(uintptr_t from, uintptr_t to, size_t size) override {
    wideShadow.move(from, to, size);
    narrowShadow.move(from, to, size);
  }

  void vacated(uintptr_t start, uintptr_t end) override {
    wideShadow.clear(start, end);
    narrowShadow.clear(start, end);
  }

  void visitWeakly(heap::RootVisitor& visit, bool youngOnly) override { followChannels(visit, youngOnly); }
};

constinit Listener listener;
constinit SwitchWatcher switchWatcher;
constinit ShadowMover shadowMover;

}  // namespace

void prepareTracking(bool isStepped) {
  reservePlaces();
  reserveReadLists();
  wideShadow.reserve();
  narrowShadow.reserve();
  threadGroupClass = KnownClass("java/lang/ThreadGroup");
  instrumentMethods(isStepped);
}

void startTracking() {
  track(currentThread());
  running = trackedThreads[currentThreadIndex()].get();
  places.holder = running->holder;
  for (uint32_t index = 1; index <= threads::contextCount(); ++index) {
    auto& thread = static_cast<JavaThread&>(threads::contextAt(index));
    if (thread.state == threads::State::kReady || thread.state == threads::State::kBlocked) {
      track(thread);
    }
    if (thread.state == threads::State::kReady && tracking.stepper != nullptr) {
      tracking.stepper->becameReady(thread, numberOfThread(thread));
    }
  }
  updateWatching();
  threads::addObserver(switchWatcher);
  synchronizationListener = &listener;
  heap::moveWatcher = &shadowMover;
}

uint32_t numberOfThread(const threads::Context& thread) { return trackedThreads[thread.index]->number; }

std::string nameOfThread(uint32_t number) {
  for (const JavaThread* thread : liveThreads()) {
    if (numberOfThread(*thread) == number && !thread->isEnding) {
      return nameOf(*thread);
    }
  }
  return threadNames[number];
}

bool isInHousekeeping() { return running->housekeepingDepth > 0; }

Ref stepBefore(Action action, Ref holder, size_t offset) {
  if (tracking.stepper == nullptr || !moment.isWatching) {
    return holder;
  }
  Step step = stepAt(action, holder, offset, placeOf(currentThread().top));
  const Reach reach = places.all[step.place].reach;
  // After a step of the program, the library's next is new as well: the program may have been a callback.
  const bool isFirst = std::exchange(places.isNewLibraryCall, reach == Reach::kProgram);
  if (reach == Reach::kIncidental && !isFirst) {
    return holder;
  }
  step.isMajor = action != Action::kExit && (isFirst || reach <= Reach::kContainer);
  return takeStep(step, holder);
}

void synchronizeOn(Action action, Ref holder, size_t offset) {
  holder = stepBefore(action, holder, offset);
  if (action == Action::kVolatileRead) {
    acquire(holder, offset);
    return;
  }
  Channel& channel = channelOf(holder, offset);
  if (action == Action::kUpdate) {
    acquire(channel);
  }
  release(channel);
}

void accessPlainly(Ref holder, size_t offset, bool isNarrow, PlaceId place, bool isWrite) {
  Place& where = places.all[place];
  if (where.reach > Reach::kContainer) {
    return;
  }
  if (tracking.stepper != nullptr) {
    const uint32_t visit = where.visits++;
    if (where.isRacy ? visit < kVisitsOfRacyAccess || visit % kPeriodOfRacyAccess == 0
                     : tracking.stepsAtAnyAccess && visit < kVisitsOfAnyAccess) {
      holder = takeStep(stepAt(isWrite ? Action::kWrite : Action::kRead, holder, offset, place), holder);
    }
    tracking.writeCount += isWrite ? 1 : 0;
  }
  recordAccess(holder, offset, isNarrow, place, isWrite);
}

void noteOwnership(Ref synchronizer, bool isHeld) {
  // A pool's worker locks itself only to show that it is busy.
  if (running == nullptr || synchronizer.klass()->name == "java/util/concurrent/ThreadPoolExecutor$Worker") {
    return;
  }
  const Channel& lock = lockOf(synchronizer);
  if (isHeld) {
    addLock(lock.serial, lock.name);
  } else {
    removeLock(lock.serial);
  }
}

void noteOptimisticRead(bool isInProgress) {
  removeLock(kOptimisticStamp);
  if (isInProgress) {
    addLock(kOptimisticStamp, kOptimisticStamp);
  }
}

bool& hasUsedFence() { return running->hasUsedFence; }

}  // namespace nib::races
