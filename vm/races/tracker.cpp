#include "vm/races/tracker.h"

#include <utility>

#include "threads/hooks.h"
#include "threads/scheduler.h"
#include "vm/heap/handle.h"
#include "vm/races/instrumentation.h"
#include "vm/races/tracked_threads.h"
#include "vm/threads/java_thread.h"

namespace nib::races {

constinit Tracking tracking;

namespace {

// How often an access at one place is a step: at first always, and if it races, now and then ever after.
constexpr uint32_t kVisitsOfAnyAccess = 8;
constexpr uint32_t kVisitsOfRacyAccess = 1000;
constexpr uint32_t kPeriodOfRacyAccess = 61;

// The main thread sits out only one round, as it may have yet to start the thread that races.
constexpr uint32_t kRoundsAfterExposedWrite = 16;
constexpr uint32_t kMostExposedWrites = 10'000;

constinit uint32_t exposedWrites = 0;

Ref takeStep(const Step& step, const Handle& holder) {
  tracking.stepper->step(step);
  return holder;
}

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

constinit ShadowMover shadowMover;

}  // namespace

void prepareTracking(bool isStepped) {
  reservePlaces();
  reserveReadLists();
  wideShadow.reserve();
  narrowShadow.reserve();
  instrumentMethods(isStepped);
}

void startTracking() {
  trackThreads();
  listenToSynchronization();
  heap::moveWatcher = &shadowMover;
}

Step stepAt(Action action, Ref holder, size_t offset, PlaceId place) {
  return {.action = action,
          .place = place,
          .address = holder ? holder.address() + offset : 0,
          .variable = holder ? Variable::at(holder, offset) : Variable()};
}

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

// A short task would otherwise finish before the next begins, and the locks of its pool would order the two.
void exposeWrite() {
  if (threads::isAnotherReady() && exposedWrites < kMostExposedWrites) {
    ++exposedWrites;
    runningThread->roundsToSitOut = runningThread->number == 0 ? 1 : kRoundsAfterExposedWrite;
    threads::restartSlice(1);
  }
}

void noteOwnership(Ref synchronizer, bool isHeld) {
  // A pool's worker locks itself only to show that it is busy.
  if (runningThread == nullptr ||
      synchronizer.klass()->name == "java/util/concurrent/ThreadPoolExecutor$Worker") {
    return;
  }
  const Channel& lock = lockOf(synchronizer);
  if (isHeld) {
    runningThread->locks.add(lock.serial, lock.name);
  } else {
    runningThread->locks.remove(lock.serial);
  }
}

void noteOptimisticRead(bool isInProgress) {
  runningThread->locks.remove(kOptimisticStamp);
  if (isInProgress) {
    runningThread->locks.add(kOptimisticStamp, kOptimisticStamp);
  }
}

}  // namespace nib::races
