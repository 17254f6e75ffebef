// Random operations by several threads, checked against a holder and a count for each object.
#include <array>
#include <catch2/catch.hpp>

#include "monitor_world.h"

namespace nib::tests {
namespace {

class ModelRun {
 public:
  ModelRun(monitors::Settings settings, uint64_t seed) : world_(settings, 1 + seed % 7), random_(seed) {}

  // Gives the number of disagreements.
  int run() {
    for (size_t index = 0; index < kThreads; ++index) {
      world_.spawn(randomPriority(), [this] { work(); });
    }
    world_.run();
    return disagreements_ + static_cast<int>(world_.moveAllBy(0).size());
  }

 private:
  static constexpr size_t kObjects = 7;
  static constexpr size_t kThreads = 5;
  static constexpr int kSteps = 400;

  struct Model {
    monitors::Locker* holder = nullptr;
    uint64_t count = 0;
  };

  size_t pick(size_t count) { return random_.next() % count; }
  uint8_t randomPriority() { return 4 + pick(3); }
  Object nameOf(size_t object) const { return firstName_ + object * 3; }
  bool holds(size_t object) const { return models_.at(object).holder == &monitors::currentLocker(); }
  void expect(bool condition) { disagreements_ += condition ? 0 : 1; }

  void work() {
    for (int count = 0; count < kSteps; ++count) {
      step(pick(kObjects));
      compareAll();
      poll();
    }
    for (size_t object = 0; object < kObjects; ++object) {
      while (holds(object)) {
        exit(object);
      }
    }
    expect(threads::current->priority == monitors::currentLocker().basePriority);
  }

  void step(size_t object) {
    const size_t dice = pick(100);
    if (dice < 30) {
      enter(object);
    } else if (dice < 78) {
      exit(object);
    } else if (dice < 84) {
      wait(object);
    } else if (dice < 92) {
      expect(world_.notify(nameOf(object), pick(2) == 0) == holds(object));
    } else if (dice < 94) {
      const Object distance = pick(5);
      world_.moveAllBy(distance);
      firstName_ += distance;
    } else if (dice < 96) {
      auto& other = static_cast<monitors::Locker&>(threads::contextAt(1 + pick(kThreads)));
      monitors::setBasePriority(other, randomPriority());
    } else if (dice < 97) {
      monitors::cancelWait(static_cast<monitors::Locker&>(threads::contextAt(1 + pick(kThreads))));
    } else if (monitors::settings().scheme == Scheme::kElide) {
      monitors::resumeEliding();
    }
  }

  // Taking monitors only in rising order rules out deadlock.
  bool holdsLaterThan(size_t object) const {
    while (++object < kObjects && !holds(object)) {
    }
    return object < kObjects;
  }

  void enter(size_t object) {
    if (holds(object) || !holdsLaterThan(object)) {
      world_.enter(nameOf(object));
      expect(holds(object) || models_.at(object).holder == nullptr);
      models_.at(object) = {&monitors::currentLocker(), models_.at(object).count + 1};
    }
  }

  void exit(size_t object) {
    const bool isHolder = holds(object);
    if (isHolder && --models_.at(object).count == 0) {
      models_.at(object) = {};
    }
    expect(world_.exit(nameOf(object)) == isHolder);
  }

  void wait(size_t object) {
    if (holds(object) && !holdsLaterThan(object)) {
      const Model before = std::exchange(models_.at(object), {});
      world_.wait(nameOf(object), threads::deadlineAfter(20, threads::kMicrosecond));
      expect(std::exchange(models_.at(object), before).holder == nullptr);
    }
  }

  void compareAll() {
    for (size_t object = 0; object < kObjects; ++object) {
      const Model& model = models_.at(object);
      const Object name = nameOf(object);
      expect(model.holder == nullptr
                 ? world_.depth(name) == 0
                 : monitors::depthOf(*model.holder, name, world_.words[name]) == model.count);
    }
  }

  MonitorWorld world_;
  threads::Random random_;
  std::array<Model, kObjects> models_{};
  Object firstName_ = 1;
  int disagreements_ = 0;
};

TEST_CASE("every scheme agrees with a simple model") {
  threads::useVirtualTime(0, 0);
  const Scheme scheme = GENERATE(Scheme::kTable, Scheme::kThin, Scheme::kElide);
  const uint32_t bits = GENERATE(1, 2, 5);
  for (uint64_t seed = 0; seed < 30; ++seed) {
    CAPTURE(scheme, bits, seed);
    REQUIRE(ModelRun({.scheme = scheme, .tableBits = bits, .inheritsPriority = seed % 4 != 0}, seed).run() ==
            0);
  }
}

}  // namespace
}  // namespace nib::tests
