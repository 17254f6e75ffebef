#include "monitors/counters.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "monitors/counting.h"

namespace nib::monitors {

constinit bool countingIsOn = false;
constinit Observer* monitorObserver = nullptr;

namespace {

constinit Counters totals;

}  // namespace

void LruSimulation::touch(Object object) {
  size_t depth = 0;
  for (Object pushed = object; depth < kLargest; ++depth) {
    pushed = std::exchange(recent_[depth], pushed);
    if (pushed == object) {
      break;
    }
  }
  ++hitsAtDepth_[depth];
}

uint64_t LruSimulation::misses(size_t cacheSize) const {
  return std::accumulate(hitsAtDepth_.begin() + cacheSize, hitsAtDepth_.end(), uint64_t{0});
}

void LruSimulation::rekey(Relocator& relocate) {
  for (Object& object : recent_) {
    if (object != 0) {
      relocate(object);
    }
  }
}

void startCounting(Observer* observer) {
  totals = {};
  countingIsOn = true;
  monitorObserver = observer;
}

void stopCounting() {
  countingIsOn = false;
  monitorObserver = nullptr;
}

bool isCounting() { return countingIsOn; }

Counters& counters() { return totals; }

void countHeld() { totals.mostHeld = std::max(totals.mostHeld, ++totals.held); }

// The monitor may have been entered before the counting began.
void countFreed() { totals.held -= totals.held > 0 ? 1 : 0; }

void countObject(Object object, LockWord& word) {
  totals.cache.touch(object);
  if (!word.wasEverLocked()) {
    word.setEverLocked();
    ++totals.objectsLocked;
    if (monitorObserver != nullptr) {
      monitorObserver->lockingFirst(object);
    }
  }
}

void countBlockedEnter(Object object) {
  ++totals.slowEnters;
  ++totals.blockedEnters;
  if (monitorObserver != nullptr) {
    monitorObserver->mustWait(object);
  }
}

void countEnter(EnterOutcome outcome, uint64_t depth) {
  if (!outcome.wasBlocked) {
    ++(outcome.wasFast ? totals.fastEnters : totals.slowEnters);
    totals.entersAtCountZero += depth == 1 ? 1 : 0;
  }
  if (depth == 1) {
    countHeld();
  }
  if (monitorObserver != nullptr) {
    monitorObserver->entered(outcome.object, depth, outcome.wasBlocked);
  }
}

void countExit(Object object, bool wasFast, uint64_t depthLeft) {
  totals.cache.touch(object);
  ++(wasFast ? totals.fastExits : totals.slowExits);
  if (depthLeft == 0) {
    countFreed();
  }
  if (monitorObserver != nullptr) {
    monitorObserver->exited(object, depthLeft);
  }
}

}  // namespace nib::monitors
