#include "threads/poller.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <unistd.h>

#include <catch2/catch.hpp>

#include "world.h"

namespace nib::tests {
namespace {

using threads::Readiness;

TEST_CASE("a wait for a descriptor ends in each of three ways") {
  World<threads::Context> world;
  const int event = eventfd(0, 0);
  world.spawn([event] {
    CHECK(threads::awaitDescriptor(event, POLLIN) == Readiness::kCancelled);
    CHECK(threads::awaitDescriptor(event, POLLIN, threads::deadlineAfter(1000)) == Readiness::kTimedOut);
    CHECK(threads::awaitDescriptor(event, POLLOUT) == Readiness::kReady);
  });
  world.spawn([event] { threads::cancelWaitsOn(event); });
  world.run();
  CHECK(!threads::hasDescriptorWaiters());
  close(event);
}

TEST_CASE("a busy thread does not starve a descriptor beyond FD_SETSIZE") {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
  const int low = eventfd(1, 0);
  const int high =
      fcntl(low, F_DUPFD, static_cast<int>(std::min<rlim_t>(2 * FD_SETSIZE, limit.rlim_cur - 1)));
  REQUIRE(high >= 0);

  World<threads::Context> world;
  bool isReady = false;
  world.spawn([&] { isReady = threads::awaitDescriptor(high, POLLIN) == Readiness::kReady; });
  world.spawn([&] {
    while (!isReady) {
      poll();
    }
  });
  world.run();
  close(low);
  close(high);
}

TEST_CASE("descriptors that have long been quiet still wake their threads") {
  World<threads::Context> world;
  std::vector<int> events(100);
  size_t readyCount = 0;
  for (int& event : events) {
    event = eventfd(0, 0);
    world.spawn([&] { readyCount += threads::awaitDescriptor(event, POLLIN) == Readiness::kReady ? 1 : 0; });
  }
  world.spawn([&] {
    for (int round = 0; round < 20; ++round) {
      threads::block(threads::deadlineAfter(10, threads::kMicrosecond));
    }
    threads::cancelWaitsOn(events.front());
    for (const int event : events) {
      eventfd_write(event, 1);
    }
  });
  world.run();
  CHECK(readyCount == events.size() - 1);
  std::ranges::for_each(events, close);
}

}  // namespace
}  // namespace nib::tests
