// The parts of entering and leaving a monitor that an interpreter inlines. Each either does the whole job or
// changes nothing and returns false.
#pragma once

#include "monitors/locker.h"

namespace nib::monitors {

// An entry of the table. The first of a bucket is never freed: at count zero it keeps its object and its last
// holder until another object claims it.
struct Mutex {
  // Set in `holder` while a release has more to do than count, so that both fast paths miss.
  static constexpr uint32_t kWatched = 1U << threads::kIdBits;

  Object object;
  uint32_t holder;  // a thread's id
  uint64_t count;
  Mutex* overflow;
  Queues* queues;  // null unless threads are blocked or waiting, or there is a ceiling

  bool isIdle() const { return count == 0 && queues == nullptr; }
};

struct Buckets {
  Mutex* first;
  uint32_t bits;
  uint32_t mask;

  Mutex& of(Object object) const { return first[(object ^ object >> bits) & mask]; }
};

extern constinit Buckets buckets;

// The bucket's first entry has this object and this thread.
[[gnu::always_inline]] inline bool tryReenter(Mutex& first, Object object) {
  if (first.object != object || first.holder != threads::currentId) {
    return false;
  }
  ++first.count;
  return true;
}

// The bucket is unused. With an overflow chain the object might be held further down.
[[gnu::always_inline]] inline bool tryClaim(Mutex& first, Object object) {
  if (!first.isIdle() || first.overflow != nullptr) [[unlikely]] {
    return false;
  }
  first.object = object;
  first.holder = threads::currentId;
  first.count = 1;
  return true;
}

[[gnu::always_inline]] inline bool tryEnterTable(Object object) {
  Mutex& first = buckets.of(object);
  return tryReenter(first, object) || tryClaim(first, object);
}

[[gnu::always_inline]] inline bool tryExitTable(Object object) {
  Mutex& first = buckets.of(object);
  if (first.object != object || first.holder != threads::currentId || first.count == 0) [[unlikely]] {
    return false;
  }
  --first.count;
  return true;
}

// The enters that the only running thread has skipped, oldest first. The entry below the oldest is 0. While
// elision is off the log is empty and has no room.
struct ElisionLog {
  Object* top;
  Object* limit;
};

extern constinit ElisionLog elisionLog;

[[gnu::always_inline]] inline bool tryEnterElided(Object object) {
  if (elisionLog.top == elisionLog.limit) [[unlikely]] {
    return false;
  }
  *++elisionLog.top = object;
  return true;
}

[[gnu::always_inline]] inline bool tryExitElided(Object object) {
  if (*elisionLog.top != object) [[unlikely]] {
    return false;
  }
  --elisionLog.top;
  return true;
}

}  // namespace nib::monitors
