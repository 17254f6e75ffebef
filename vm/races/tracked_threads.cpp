#include "vm/races/tracked_threads.h"

#include <algorithm>
#include <memory>

#include "threads/context_array.h"
#include "threads/hooks.h"
#include "threads/scheduler.h"
#include "vm/intrinsics/observation.h"
#include "vm/jdk/service_threads.h"
#include "vm/races/tracker.h"
#include "vm/runtime/identity_hash.h"
#include "vm/threads/thread_object.h"

namespace nib::races {
namespace {

constinit std::vector<std::unique_ptr<TrackedThread>> trackedThreads;  // by context index
constinit std::vector<std::string> threadNames;                        // as they were at the start or the end

// Housekeeping has a generator of its own, so that it has no effect on the hashes that the program sees.
constinit threads::Random spareHashGenerator{0x6e6962};
constinit bool usesSpareHashes = false;

void updateWatching() {
  const bool isHousekeeping = runningThread->housekeepingDepth > 0;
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
    runningThread->holder = places.holder;
    runningThread->isNewLibraryCall = places.isNewLibraryCall;
    if (thread.state == threads::State::kDead) {
      endLane(moment.lane);
    }
    if (tracking.stepper != nullptr) {
      tracking.stepper->stopped(thread, runningThread->number);
    }
  }

  void resumed(threads::Context& thread) override {
    runningThread = trackedThreads[thread.index].get();
    places.holder = runningThread->holder;
    places.isNewLibraryCall = runningThread->isNewLibraryCall;
    switchToLane(laneOfThread[runningThread->number]);
    if (runningThread->isService) {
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

constinit SwitchWatcher switchWatcher;

}  // namespace

void trackThreads() {
  track(currentThread());
  runningThread = trackedThreads[currentThreadIndex()].get();
  places.holder = runningThread->holder;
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

void rememberThreadName() { threadNames[runningThread->number] = nameOf(currentThread()); }

// The polls that are left of the slice are kept for afterwards, so that its end does not depend on this work.
void enterHousekeeping() {
  if (runningThread->housekeepingDepth++ == 0 && tracking.stepper != nullptr) {
    runningThread->pollsBeforeHousekeeping = threads::restartSlice();
  }
  updateWatching();
}

void leaveHousekeeping() {
  if (--runningThread->housekeepingDepth == 0 && tracking.stepper != nullptr) {
    threads::restartSlice(std::max(runningThread->pollsBeforeHousekeeping, 1));
  }
  updateWatching();
}

}  // namespace nib::races
