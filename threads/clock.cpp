#include "threads/clock.h"

#include <sys/random.h>

#include <ctime>
#include <optional>

#include "threads/scheduler.h"

namespace nib::threads {
namespace {

// Under virtual time. A reading costs time too, so that no two are equal.
constexpr int64_t kNanosecondsPerPoll = 20;
constexpr int64_t kNanosecondsPerReading = 25;

constinit bool timeIsVirtual = false;
constinit bool pollsAreFree = false;
constinit int64_t virtualOffset = 0;
constinit int64_t virtualWallOffset = 0;
constinit std::optional<Random> seededEntropy;

int64_t readClock(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return time.tv_sec * kSecond + time.tv_nsec;
}

int64_t timeOfPolls() { return pollsAreFree ? 0 : static_cast<int64_t>(pollCount()) * kNanosecondsPerPoll; }

}  // namespace

int64_t realTime() { return readClock(CLOCK_MONOTONIC); }

int64_t monotonicTime() {
  if (!timeIsVirtual) {
    return realTime();
  }
  virtualOffset += kNanosecondsPerReading;
  return virtualOffset + timeOfPolls();
}

int64_t schedulerTime() { return timeIsVirtual ? virtualOffset + timeOfPolls() : realTime(); }

int64_t wallTime() { return timeIsVirtual ? monotonicTime() + virtualWallOffset : readClock(CLOCK_REALTIME); }

int64_t deadlineAfter(int64_t count, int64_t unit) {
  int64_t deadline = 0;
  if (__builtin_mul_overflow(count, unit, &deadline) ||
      __builtin_add_overflow(deadline, monotonicTime(), &deadline)) {
    return kNever;
  }
  return deadline;
}

void useVirtualTime(int64_t monotonicStart, int64_t wallStart) {
  timeIsVirtual = true;
  virtualOffset = monotonicStart - timeOfPolls();
  virtualWallOffset = wallStart - monotonicStart;
}

bool isTimeVirtual() { return timeIsVirtual; }

void advanceVirtualTime(int64_t nanoseconds) { virtualOffset += nanoseconds; }

void makePollsFree(bool areFree) {
  virtualOffset += timeOfPolls();
  pollsAreFree = areFree;
  virtualOffset -= timeOfPolls();
}

void fillWithEntropy(std::span<std::byte> bytes) {
  while (!seededEntropy && !bytes.empty()) {
    const ssize_t count = getrandom(bytes.data(), bytes.size(), 0);
    bytes = bytes.subspan(count > 0 ? count : 0);
  }
  for (std::byte& byte : bytes) {
    byte = static_cast<std::byte>(seededEntropy->next());
  }
}

void seedEntropy(uint64_t seed) { seededEntropy.emplace(seed); }

}  // namespace nib::threads
