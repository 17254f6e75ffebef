// The five cases that the published pseudo-code of the table gets wrong; see docs/monitors.md.
#include <catch2/catch.hpp>

#include "monitor_world.h"

namespace nib::tests {
namespace {

TEST_CASE("trap 1: an exit checks the holder and the count") {
  MonitorWorld world;
  world.spawn([&] {
    world.enter(kFirst);
    threads::yield();
    CHECK(world.exit(kFirst));
    CHECK(!world.exit(kFirst));
  });
  world.spawn([&] { CHECK(!world.exit(kFirst)); });
  world.run();
}

TEST_CASE("trap 1: an exit wakes a blocked thread") {
  MonitorWorld world;
  world.spawn([&] {
    world.enter(kFirst);
    threads::yield();
    CHECK(!monitors::tryExitTable(kFirst));
    world.log += 'a';
    world.exit(kFirst);
  });
  world.spawn([&] { world.visit(kFirst, 'b'); });
  CHECK(world.run() == "ab");
}

TEST_CASE("trap 2: an idle first entry is not claimed for an object that is held down the chain") {
  MonitorWorld world;
  REQUIRE(&monitors::buckets.of(kFirst) == &monitors::buckets.of(kColliding));
  world.spawn([&] {
    world.enter(kFirst);
    world.enter(kColliding);
    world.exit(kFirst);
    threads::yield();
    world.log += 'a';
    CHECK(world.exit(kColliding));
  });
  world.spawn([&] { world.visit(kColliding, 'b'); });
  CHECK(world.run() == "ab");
}

TEST_CASE("trap 3: an entry with a waiting thread is neither claimed nor freed") {
  const bool isOverflowEntry = GENERATE(false, true);
  MonitorWorld world;
  world.spawn([&] {
    if (isOverflowEntry) {
      world.enter(kColliding);
    }
    world.enter(kFirst);
    world.exit(kColliding);
    CHECK(world.wait(kFirst));
    CHECK(world.exit(kFirst));
  });
  world.spawn([&] {
    world.visit(kFirst, 'a');
    world.enter(kColliding);
    world.enter(kFirst);
    CHECK(world.notify(kFirst));
    world.exit(kFirst);
    world.exit(kColliding);
  });
  world.run();
}

TEST_CASE("trap 3: an entry at count zero with blocked threads is not claimed") {
  MonitorWorld world;
  world.spawn([&] {
    world.enter(kFirst);
    threads::yield();
    world.exit(kFirst);
    world.enter(kColliding);
    threads::yield();
    threads::yield();
    world.log += 'a';
    world.exit(kColliding);
  });
  world.spawn([&] { world.visit(kFirst, 'b'); });
  world.spawn([&] { world.visit(kFirst, 'c'); });
  CHECK(world.run() == "bca");
}

TEST_CASE("trap 4: a thread inherits nothing from the last one in its slot") {
  const Scheme scheme = GENERATE(Scheme::kTable, Scheme::kThin, Scheme::kElide);
  MonitorWorld world({.scheme = scheme, .tableBits = 1});
  world.spawn([&] {
    const uint32_t slot = world.spawn([&] { world.enter(kFirst); }).index;
    threads::yield();
    world.spawn([&, slot] {
      CHECK(threads::current->index == slot);
      CHECK(!world.exit(kFirst));
      world.enter(kFirst);
      CHECK(world.depth(kFirst) == 1);
    });
  });
  world.run();
}

TEST_CASE("trap 4: nor after the slot's id has wrapped") {
  MonitorWorld world;
  world.spawn([&] {
    const uint32_t firstId = world.spawn([&] { world.enter(kFirst); }).id;
    uint64_t inherited = 0;
    const auto look = [&] {
      inherited += world.depth(kFirst);
      monitors::retireCurrentThread();
    };
    do {
      threads::yield();
    } while (world.spawn(look).id != firstId);
    threads::yield();
    CHECK(inherited == 0);
  });
  world.run();
}

TEST_CASE("trap 5: busy entries follow their objects, and idle ones keep nothing alive") {
  constexpr Object kIdle = 1;
  MonitorWorld world;
  world.spawn([&] {
    world.visit(kIdle, 'a');
    world.enter(kFirst);
    world.enter(kColliding);
    threads::yield();
    CHECK(world.moveAllBy(1) == std::vector{kFirst, kColliding});
    CHECK(world.depth(kFirst) == 0);
    CHECK(world.exit(kFirst + 1));
    CHECK(world.exit(kColliding + 1));
  });
  world.spawn([&] {
    world.enter(kColliding);
    CHECK(world.exit(kColliding + 1));
  });
  world.run();
}

}  // namespace
}  // namespace nib::tests
