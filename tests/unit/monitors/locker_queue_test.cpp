#include "monitors/locker_queue.h"

#include <algorithm>
#include <catch2/catch.hpp>
#include <vector>

#include "threads/clock.h"

namespace nib::tests {
namespace {

TEST_CASE("a queue of lockers agrees with a sorted vector") {
  using monitors::Locker;
  std::vector<Locker> lockers(12);
  std::vector<Locker*> model;
  monitors::LockerQueue queue;
  threads::Random random(7);
  for (int step = 0; step < 3000; ++step) {
    Locker& locker = lockers[random.next() % lockers.size()];
    if (std::erase(model, &locker) != 0) {
      queue.remove(locker);
    } else {
      locker.priority = random.next() % (threads::kHighestPriority + 1);
      const bool isAhead = random.next() % 3 == 0;
      queue.insert(locker, locker.priority, isAhead);
      const auto comesLater = [&](const Locker* other) {
        return other->priority < locker.priority + (isAhead ? 1 : 0);
      };
      model.insert(std::find_if(model.begin(), model.end(), comesLater), &locker);
    }
    std::vector<Locker*> actual;
    for (Locker* link = queue.first(); link != nullptr; link = monitors::LockerQueue::after(*link)) {
      actual.push_back(link);
    }
    REQUIRE(actual == model);
  }
}

}  // namespace
}  // namespace nib::tests
