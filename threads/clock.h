// The only source of time and of randomness. Both can be replaced, so that a run repeats.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

namespace nib::threads {

// A deadline that never comes.
inline constexpr int64_t kNever = std::numeric_limits<int64_t>::max();

inline constexpr int64_t kMicrosecond = 1000;
inline constexpr int64_t kMillisecond = 1000 * kMicrosecond;
inline constexpr int64_t kSecond = 1000 * kMillisecond;

// In nanoseconds. Deadlines are times on the monotonic clock.
int64_t monotonicTime();
int64_t wallTime();

// The monotonic clock, without the virtual time that a reading costs.
int64_t schedulerTime();

// The machine's monotonic clock, even under virtual time.
int64_t realTime();

// `count` times `unit` from now, or kNever if that overflows.
int64_t deadlineAfter(int64_t count, int64_t unit = 1);

// From now on the clocks start at the given values, advance with each poll, and jump when all threads sleep.
// No timer may be set at the time of the call.
void useVirtualTime(int64_t monotonicStart, int64_t wallStart);
bool isTimeVirtual();
void advanceVirtualTime(int64_t nanoseconds);

// While this is on, polls take no virtual time.
void makePollsFree(bool areFree);

// Random bytes from the kernel, or after seedEntropy() from a generator.
void fillWithEntropy(std::span<std::byte> bytes);
void seedEntropy(uint64_t seed);

// SplitMix64.
class Random {
 public:
  constexpr explicit Random(uint64_t seed) : state_(seed) {}

  constexpr uint64_t next() {
    uint64_t bits = state_ += 0x9e37'79b9'7f4a'7c15;
    bits = (bits ^ bits >> 30) * 0xbf58'476d'1ce4'e5b9;
    bits = (bits ^ bits >> 27) * 0x94d0'49bb'1331'11eb;
    return bits ^ bits >> 31;
  }

 private:
  uint64_t state_;
};

}  // namespace nib::threads
