// Counting and watching monitor operations. Both happen in enter() and exit(), so while either is on an
// interpreter must not use the inlined paths.
#pragma once

#include <array>

#include "monitors/monitor.h"

namespace nib::monitors {

// One cache of each size, simulated at once: an LRU cache holds a prefix of every larger one.
class LruSimulation {
 public:
  static constexpr size_t kLargest = 8;

  void touch(Object object);

  // A cache of size 0 misses at every touch.
  uint64_t misses(size_t cacheSize) const;

  // The visitor may set a dead object to 0.
  void rekey(Relocator& relocate);

 private:
  std::array<Object, kLargest> recent_{};
  std::array<uint64_t, kLargest + 1> hitsAtDepth_{};  // the last counts those that were not found
};

// "Fast" is a hit in the bucket's first entry, on a thin lock or in the elision log.
struct Counters {
  uint64_t objectsLocked = 0;
  uint64_t fastEnters = 0;
  uint64_t slowEnters = 0;
  uint64_t entersAtCountZero = 0;
  uint64_t blockedEnters = 0;
  uint64_t fastExits = 0;
  uint64_t slowExits = 0;
  uint64_t held = 0;
  uint64_t mostHeld = 0;
  LruSimulation cache;
};

// Its methods run in the thread concerned and must not switch. Objects have their present names.
class Observer {
 public:
  virtual void lockingFirst(Object /*object*/) {}

  // An enter has found the monitor held. blocking() follows, and again whenever another thread overtakes.
  virtual void mustWait(Object /*object*/) {}
  virtual void blocking(Object /*object*/, Locker& /*holder*/) {}

  virtual void entered(Object /*object*/, uint64_t /*depth*/, bool /*wasBlocked*/) {}
  virtual void exited(Object /*object*/, uint64_t /*depthLeft*/) {}

  // wait() releases the monitor and takes it back without exited() and entered().
  virtual void notified(Object /*object*/, Locker& /*waiter*/) {}

 protected:
  ~Observer() = default;
};

// Counts from zero from now on, and tells the observer, if there is one, of each operation.
void startCounting(Observer* observer = nullptr);
void stopCounting();
bool isCounting();
Counters& counters();

}  // namespace nib::monitors
