#include <catch2/catch.hpp>

#include "monitor_world.h"

namespace nib::tests {
namespace {

void pauseBriefly() { threads::block(threads::deadlineAfter(100, threads::kMicrosecond)); }

TEST_CASE("wait gives up every level and takes them back") {
  MonitorWorld world({.scheme = GENERATE(Scheme::kTable, Scheme::kThin, Scheme::kElide)});
  const uint64_t levels = GENERATE(1, 3, 2000);
  world.spawn([&] {
    for (uint64_t level = 0; level < levels; ++level) {
      world.enter(kFirst);
    }
    CHECK(world.wait(kFirst));
    CHECK(!world.wait(kFirst, threads::deadlineAfter(1000)));
    CHECK(world.depth(kFirst) == levels);
  });
  world.spawn([&] {
    CHECK(!world.notify(kFirst));
    world.enter(kFirst);
    CHECK(world.notify(kFirst));
    world.exit(kFirst);
  });
  world.run();
}

TEST_CASE("notify picks the highest priority, then the longest waiting") {
  MonitorWorld world;
  world.spawn(1, [&] {
    for (const auto& [priority, letter] : {std::pair{3, 'a'}, {7, 'b'}, {3, 'c'}, {7, 'd'}}) {
      world.spawn(priority, [&world, own = letter] {
        world.enter(kFirst);
        world.wait(kFirst);
        world.log += own;
        world.exit(kFirst);
      });
      threads::preemptIfOutranked();
    }
    for (int count = 0; count < 4; ++count) {
      world.enter(kFirst);
      world.notify(kFirst);
      world.exit(kFirst);
    }
  });
  CHECK(world.run() == "bdac");
}

TEST_CASE("a thread that is always preempted inside a monitor does not starve another") {
  MonitorWorld world({}, 5);
  bool isDone = false;
  world.spawn([&] {
    while (!isDone) {
      world.enter(kFirst);
      poll();
      world.exit(kFirst);
    }
  });
  world.spawn([&] {
    world.visit(kFirst, 'b');
    isDone = true;
  });
  CHECK(world.run() == "b");
}

TEST_CASE("priority is inherited through a chain, and given back") {
  const bool inherits = GENERATE(true, false);
  MonitorWorld world({.inheritsPriority = inherits});
  world.spawn(1, [&] {
    world.enter(kFirst);
    world.spawn(2, [&] {
      world.enter(kColliding);
      world.visit(kFirst, '2');
      world.exit(kColliding);
    });
    threads::preemptIfOutranked();
    world.spawn(9, [&] { world.visit(kColliding, '9'); });
    world.spawn(5, [&] { world.log += '5'; });
    threads::preemptIfOutranked();
    CHECK(threads::current->priority == (inherits ? 9 : 1));
    world.exit(kFirst);
    CHECK(threads::current->priority == 1);
  });
  CHECK(world.run() == (inherits ? "295" : "529"));
}

TEST_CASE("a holder follows the changing priority of a blocked thread") {
  MonitorWorld world;
  world.spawn(1, [&] {
    world.enter(kFirst);
    monitors::Locker& blocked = world.spawn(4, [&] { world.visit(kFirst, 'b'); });
    pauseBriefly();
    for (const uint8_t priority : {8, 2}) {
      monitors::setBasePriority(blocked, priority);
      CHECK(threads::current->priority == priority);
    }
    world.exit(kFirst);
  });
  CHECK(world.run() == "b");
}

TEST_CASE("a ceiling applies at every enter until it is cleared") {
  MonitorWorld world({.scheme = GENERATE(Scheme::kTable, Scheme::kThin, Scheme::kElide)});
  world.spawn(2, [&] {
    for (const uint8_t ceiling : {8, 0}) {
      monitors::setCeiling(kFirst, world.words[kFirst], ceiling);
      for (int round = 0; round < 2; ++round) {
        world.enter(kFirst);
        CHECK(threads::current->priority == std::max<uint8_t>(ceiling, 2));
        world.exit(kFirst);
        CHECK(threads::current->priority == 2);
      }
    }
  });
  world.run();
}

TEST_CASE("hashing an object keeps its thin lock") {
  MonitorWorld world({.scheme = Scheme::kThin});
  world.spawn([&] {
    monitors::LockWord& word = world.words[kFirst];
    world.enter(kFirst);
    world.enter(kFirst);
    CHECK(word.isThin());
    monitors::inflate(kFirst, word);
    word.setInTable(12345);
    CHECK(world.depth(kFirst) == 2);
    CHECK(word.hash() == 12345);
  });
  world.run();
}

TEST_CASE("the table grows to hold many busy monitors") {
  constexpr Object kCount = 20'000;
  MonitorWorld world(monitors::Settings{});
  Object exits = 0;
  world.spawn([&] {
    for (Object object = 1; object <= kCount; ++object) {
      world.enter(object * 1024);
    }
    for (Object object = 1; object <= kCount; ++object) {
      exits += world.exit(object * 1024) ? 1 : 0;
    }
  });
  world.run();
  CHECK(exits == kCount);
  CHECK(monitors::buckets.mask >= kCount / 2);
}

TEST_CASE("the counters give what a known sequence must") {
  MonitorWorld world;
  monitors::startCounting();
  world.spawn([&] {
    world.enter(kFirst);      // claims the first entry
    world.enter(kFirst);      // hits it
    world.enter(kColliding);  // overflows
    threads::yield();
    world.exit(kColliding);  // misses the first entry
    world.exit(kFirst);      // both find a blocked thread
    world.exit(kFirst);
  });
  world.spawn([&] { world.visit(kFirst, 'b'); });
  world.run();
  const monitors::Counters& counters = monitors::counters();
  CHECK(counters.objectsLocked == 2);
  CHECK(counters.fastEnters == 1);
  CHECK(counters.slowEnters == 3);
  CHECK(counters.entersAtCountZero == 2);
  CHECK(counters.blockedEnters == 1);
  CHECK(counters.fastExits == 1);
  CHECK(counters.slowExits == 3);
  CHECK(counters.mostHeld == 2);
  CHECK(counters.held == 0);
  CHECK(counters.cache.misses(1) == 5);
  CHECK(counters.cache.misses(2) == 2);
}

}  // namespace
}  // namespace nib::tests
