#include <catch2/catch.hpp>
#include <cerrno>
#include <csignal>

#include "threads/hooks.h"
#include "threads/signals.h"
#include "threads/timers.h"
#include "world.h"

namespace nib::tests {
namespace {

using PlainWorld = World<threads::Context>;

threads::Context& spawnWriter(PlainWorld& world, uint8_t priority, char letter, int count) {
  return world.spawn(priority, [&world, letter, count] {
    for (int index = 0; index < count; ++index) {
      world.log += letter;
      poll();
    }
  });
}

TEST_CASE("equals take turns of exactly one quantum") {
  PlainWorld world({.quantum = 3});
  spawnWriter(world, 5, 'a', 7);
  spawnWriter(world, 5, 'b', 7);
  CHECK(world.run() == "aaabbbaaabbbab");
}

TEST_CASE("the highest priority runs unless the scheduler is fair") {
  const bool isFair = GENERATE(false, true);
  PlainWorld world({.quantum = 1, .isFair = isFair});
  spawnWriter(world, 1, 'l', 2);
  spawnWriter(world, 9, 'h', 2);
  spawnWriter(world, 5, 'm', 2);
  CHECK(world.run() == (isFair ? "lhmlhm" : "hhmmll"));
}

TEST_CASE("a preempted thread keeps its place and the rest of its turn") {
  PlainWorld world({.quantum = 4});
  threads::Context& high = world.spawn(9, [&] {
    threads::block();
    world.log += 'H';
  });
  world.spawn([&] {
    for (int index = 0; index < 5; ++index) {
      world.log += 'a';
      if (index == 1) {
        threads::wake(high);
        threads::preemptIfOutranked();
      }
      poll();
    }
  });
  spawnWriter(world, 5, 'b', 1);
  CHECK(world.run() == "aaHaaba");
}

TEST_CASE("yielding lets every lower priority make progress") {
  const int spinners = GENERATE(1, 2);
  PlainWorld world({.quantum = 10});
  bool isDone = false;
  for (int index = 0; index < spinners; ++index) {
    world.spawn(9, [&] {
      while (!isDone) {
        threads::yield();
      }
    });
  }
  world.spawn(5, [&] {
    while (!isDone) {
      poll();
    }
  });
  world.spawn(1, [&] { isDone = true; });
  world.run();
  CHECK(isDone);
}

TEST_CASE("a timer ends a block while another thread is busy") {
  PlainWorld world;
  bool hasTimedOut = false;
  world.spawn(9, [&] { hasTimedOut = !threads::block(threads::deadlineAfter(2, threads::kMillisecond)); });
  world.spawn([&] {
    while (!hasTimedOut) {
      poll();
    }
  });
  const int64_t start = threads::monotonicTime();
  world.run();
  CHECK(threads::monotonicTime() - start >= 2 * threads::kMillisecond);
}

TEST_CASE("timers come out in order whichever are removed") {
  std::vector<threads::Context> contexts(500);
  threads::Timers timers;
  threads::Random random(1);
  for (threads::Context& context : contexts) {
    timers.add(context, static_cast<int64_t>(random.next() % 100));
  }
  for (size_t index = 0; index < contexts.size(); index += 2) {
    timers.remove(contexts[index]);
  }
  std::vector<int64_t> deadlines;
  for (; !timers.empty(); timers.remove(timers.nextThread())) {
    deadlines.push_back(timers.nextDeadline());
  }
  CHECK(deadlines.size() == contexts.size() / 2);
  CHECK(std::is_sorted(deadlines.begin(), deadlines.end()));
}

TEST_CASE("a deadline too far away never comes") {
  CHECK(threads::deadlineAfter(threads::kNever / 2, threads::kMillisecond) == threads::kNever);
  CHECK(threads::deadlineAfter(threads::kNever) == threads::kNever);
}

TEST_CASE("each thread has its own errno") {
  PlainWorld world;
  for (const int own : {EAGAIN, ENOENT}) {
    world.spawn([own] {
      errno = own;
      threads::yield();
      const int afterwards = errno;
      CHECK(afterwards == own);
    });
  }
  world.run();
}

TEST_CASE("a dead thread's slot and stack are reused under a new id") {
  PlainWorld world;
  world.spawn([&] {
    const threads::Context first = world.spawn([] {});
    threads::yield();
    const threads::Context& second = world.spawn([] {});
    CHECK(second.index == first.index);
    CHECK(second.stack.base == first.stack.base);
    CHECK(second.id != first.id);
  });
  world.run();
}

TEST_CASE("the yellow guard lifts and can be armed again") {
  const size_t size = GENERATE(size_t{0}, 4 * PlainWorld::kStackSize);
  PlainWorld world;
  const auto overflowTwice = [size] {
    threads::Stack& stack = threads::current->stack;
    CHECK(static_cast<size_t>(stack.limit - stack.base) >= size);
    for (int round = 0; round < 2; ++round) {
      *reinterpret_cast<volatile char*>(stack.limit - 1) = 1;
      CHECK(!stack.isGuardLifted);
      *reinterpret_cast<volatile char*>(stack.limit) = 1;
      CHECK(stack.isGuardLifted);
      CHECK(threads::budget < 0);
      threads::rearmGuard(stack);
      threads::renewBudget();
    }
  };
  world.spawn(5, overflowTwice, size);
  world.run();
}

TEST_CASE("a signal that arrives just before the process sleeps wakes it") {
  static threads::Context* sleeper = nullptr;
  PlainWorld world({.onIdle = [] { std::raise(SIGUSR1); }, .onSignal = [](int) { threads::wake(*sleeper); }});
  REQUIRE(threads::catchSignal(SIGUSR1));
  sleeper = &world.spawn([] { CHECK(threads::block(threads::deadlineAfter(10, threads::kSecond))); });
  world.run();
}

TEST_CASE("an idle scheduler gives the pages of surplus stacks back") {
  PlainWorld world;
  for (int count = 0; count < 300; ++count) {
    world.spawn([] {});
  }
  world.spawn([] {
    CHECK(threads::trimFreeStacks());
    for (int round = 0; round < 300; ++round) {
      threads::block(threads::deadlineAfter(10, threads::kMicrosecond));
    }
    CHECK_FALSE(threads::trimFreeStacks());
  });
  world.run();
}

TEST_CASE("a chooser overrides priorities and order") {
  struct ChooseLowest final : threads::Chooser {
    threads::Context& chooseReady() override {
      return lowest->state == threads::State::kReady ? *lowest : *highest;
    }
    threads::Context& chooseWaiter(bool /*isForNotify*/,
                                   std::span<threads::Context* const> waiters) override {
      return *waiters.back();
    }
    threads::Context* lowest = nullptr;
    threads::Context* highest = nullptr;
  } chooser;
  PlainWorld world({.quantum = 1});
  threads::useChooser(chooser);
  chooser.highest = &spawnWriter(world, 9, 'a', 2);
  chooser.lowest = &spawnWriter(world, 1, 'b', 2);
  CHECK(world.run() == "bbaa");
  threads::chooser = nullptr;
}

}  // namespace
}  // namespace nib::tests
