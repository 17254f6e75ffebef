#include "monitors/elision.h"

#include <array>

#include "monitors/mutex.h"
#include "threads/scheduler.h"

namespace nib::monitors {
namespace {

// resumeEliding() reads the whole table, so it tries once in as many calls as this divides into the buckets.
constexpr uint32_t kBucketsPerAttempt = 16;

constinit std::array<Object, 1024> logEntries{};
constinit uint32_t attemptsSkipped = 0;

void startEliding() { elisionLog.limit = &logEntries.back(); }

}  // namespace

constinit ElisionLog elisionLog{logEntries.data(), logEntries.data()};

void resetElision(bool isEnabled) {
  elisionLog = {logEntries.data(), logEntries.data()};
  if (isEnabled) {
    startEliding();
  }
}

std::span<Object> skippedEnters() { return {logEntries.data() + 1, elisionLog.top + 1}; }

void takeSkippedLocks() {
  for (const Object object : skippedEnters()) {
    Mutex& mutex = mutexOf(object);
    if (isHeldBy(mutex, currentLocker())) {
      ++mutex.count;
    } else {
      acquire(mutex, currentLocker(), 1);
    }
  }
  elisionLog.top = logEntries.data();
}

[[gnu::noinline]] void stopEliding() {
  takeSkippedLocks();
  elisionLog.limit = logEntries.data();
}

void resumeEliding() {
  if (elisionLog.limit != logEntries.data() || threads::isAnotherReady() ||
      attemptsSkipped++ < buckets.mask / kBucketsPerAttempt) {
    return;
  }
  attemptsSkipped = 0;
  bool isAlone = true;
  forEachMutex([&isAlone](const Mutex& mutex) {
    const Locker* holder = holderOf(mutex);
    const bool hasCeiling = mutex.queues != nullptr && mutex.queues->ceiling != 0;
    isAlone = isAlone && !hasCeiling && (holder == nullptr || holder == &currentLocker());
  });
  if (isAlone) {
    startEliding();
  }
}

}  // namespace nib::monitors
