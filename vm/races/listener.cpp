// Turns the VM's monitor and thread operations into edges of the happens-before order, and into steps.
#include <algorithm>
#include <utility>

#include "threads/scheduler.h"
#include "vm/races/tracked_threads.h"
#include "vm/races/tracker.h"
#include "vm/runtime/call.h"
#include "vm/threads/synchronization.h"
#include "vm/threads/thread_object.h"

namespace nib::races {
namespace {

constinit const Class* threadGroupClass = nullptr;

bool isBookkeeping() {
  const Frame top = currentThread().top;
  return top.registers != nullptr && top.method()->owner == threadGroupClass &&
         isThreadBookkeeping(*top.method());
}

// For the actions that are steps wherever they are, and even in a thread that is alone.
void stepAlways(Action action, Ref holder = {}, size_t offset = 0) {
  if (tracking.stepper != nullptr && runningThread->housekeepingDepth == 0) {
    Step step = stepAt(action, holder, offset, placeOf(currentThread().top));
    const Reach reach = places.all[step.place].reach;
    step.isMajor =
        std::exchange(places.isNewLibraryCall, true) || action == Action::kYield || reach == Reach::kProgram;
    tracking.stepper->step(step);
  }
}

// The class is the thread's by now. Another that claims a second class meanwhile may deadlock with it.
void stepIntoInitializer(const Class& klass) {
  if (tracking.stepper != nullptr && moment.isWatching) {
    tracking.stepper->step(
        {.action = Action::kInitialize, .place = placeOf(currentThread().top), .variable = {&klass}});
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
    if (!runningThread->locks.contains(lockOf(monitor).serial)) {
      stepBefore(Action::kEnter, monitor, kMonitorOffset);
    }
  }

  [[gnu::flatten]] void entered(Ref monitor) override {
    Channel& lock = lockOf(monitor);
    runningThread->locks.add(lock.serial, lock.name);
    if (moment.isWatching && !isBookkeeping()) {
      acquire(lock);
    }
  }

  [[gnu::flatten]] void exited(const Handle& monitor) override {
    Channel& lock = lockOf(monitor);
    runningThread->locks.remove(lock.serial);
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
      for (uint32_t rounds = std::exchange(runningThread->roundsToSitOut, 0); rounds > 0; --rounds) {
        threads::offerSwitch();
      }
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
    rememberThreadName();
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
      stepIntoInitializer(klass);
    }
  }

  void initialized(Class& klass) override {
    if (!isProgramClass(klass)) {
      endHousekeeping();
    } else if (hasInitializer(klass)) {
      endInitializer(klass);
    }
  }

  void beginHousekeeping() override { enterHousekeeping(); }
  void endHousekeeping() override { leaveHousekeeping(); }

 private:
  static bool hasInitializer(const Class& klass) {
    return std::ranges::any_of(klass.methods, &Method::isClassInitializer);
  }
};

constinit Listener listener;

}  // namespace

void listenToSynchronization() {
  threadGroupClass = KnownClass("java/lang/ThreadGroup");
  synchronizationListener = &listener;
}

}  // namespace nib::races
