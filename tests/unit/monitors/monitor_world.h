// Threads, monitors and a heap of lock words, for one test.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <map>

#include "../threads/world.h"
#include "monitors/counters.h"
#include "monitors/fast_paths.h"

namespace nib::tests {

using monitors::Object;
using monitors::Scheme;

// With one bit, these two share a bucket.
inline constexpr Object kFirst = 4;
inline constexpr Object kColliding = 8;

class MonitorWorld : public World<monitors::Locker> {
 public:
  explicit MonitorWorld(monitors::Settings settings = {.tableBits = 1}, int32_t quantum = 1000)
      : World({.quantum = quantum, .beforeSwitch = monitors::stopEliding, .onIdle = abortIfStuck}) {
    monitors::configure(settings);
    monitors::stopCounting();
  }

  // As an interpreter does them: the inlined path first.
  void enter(Object object) {
    const bool isInlined = monitors::settings().scheme == Scheme::kTable && !monitors::isCounting();
    if (!isInlined || !monitors::tryEnterTable(object)) {
      monitors::enter(object, words[object]);
    }
  }
  bool exit(Object object) {
    const bool wasHeld = monitors::exit(object, words[object]);
    threads::preemptIfOutranked();
    return wasHeld;
  }

  bool wait(Object object, int64_t deadline = threads::kNever) {
    return monitors::wait(object, words[object], deadline);
  }
  bool notify(Object object, bool all = false) { return monitors::notify(object, words[object], all); }
  uint64_t depth(Object object) {
    return monitors::depthOf(monitors::currentLocker(), object, words[object]);
  }

  // Holds the monitor for a moment, and logs that.
  void visit(Object object, char letter) {
    enter(object);
    log += letter;
    exit(object);
  }

  // Moves every object, as a collector would, and gives the old names of those that were kept alive.
  std::vector<Object> moveAllBy(Object distance) {
    struct Mover final : monitors::Relocator {
      Object distance = 0;
      std::vector<Object> seen;
      void operator()(Object& object) override { seen.push_back(std::exchange(object, object + distance)); }
    } mover;
    mover.distance = distance;
    monitors::rekey(mover);
    std::map<Object, monitors::LockWord> moved;
    for (const auto& [object, word] : words) {
      moved[object + distance] = word;
    }
    words = std::move(moved);
    return mover.seen;
  }

  std::map<Object, monitors::LockWord> words;

 private:
  static void abortIfStuck() {
    for (uint32_t index = 1; index <= threads::contextCount(); ++index) {
      if (threads::contextAt(index).timerPosition != 0) {
        return;
      }
    }
    std::fputs("all threads are blocked for ever\n", stderr);
    std::abort();
  }
};

}  // namespace nib::tests
