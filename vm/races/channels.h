// The monitors and volatile variables through which threads have passed on what they know.
#pragma once

#include "vm/heap/roots.h"
#include "vm/races/clock.h"

namespace nib::races {

// Channels that are no field take the offsets of the object's header.
inline constexpr uint32_t kMonitorOffset = 0;
inline constexpr uint32_t kPermitOffset = 4;

// In the one instance of Unsafe. All memory outside the heap shares this channel, which can hide a race but
// never invents one.
inline constexpr uint32_t kOffHeapOffset = 4;

// What has been released to a monitor or a volatile variable: a clock, and one lane's time on top of it.
struct Channel {
  Ref holder;
  uint32_t offset = 0;
  Clock clock;
  Time time = 0;
  Lane lane = 0;
  Lane knower = kNoLane;  // one that has acquired it since it was merged
  bool isMerged = false;  // to know of the last release is not to know of all

  // Only of locks.
  LockName name = 0;
  uint32_t serial = 0;
};

// A channel stays where it is until the next collection.
Channel& channelOf(Ref holder, uint32_t offset);
Channel* findChannel(Ref holder, uint32_t offset);

// Drops those whose objects the visitor finds dead.
void followChannels(heap::RootVisitor& visit, bool youngOnly);

}  // namespace nib::races
