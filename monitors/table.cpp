#include "monitors/table.h"

#include <cstdio>
#include <cstdlib>
#include <vector>

#include "monitors/pool.h"

namespace nib::monitors {

constinit Buckets buckets{};

namespace {

constexpr uint32_t kInitialBits = 8;

constinit bool mayGrow = false;
constinit Pool<Mutex> overflowPool;
constinit Pool<Queues> queuesPool;
constinit std::vector<Mutex> displaced;

void allocateBuckets(uint32_t bits) {
  std::free(buckets.first);
  // calloc leaves the pages of a large table untouched.
  buckets = {static_cast<Mutex*>(std::calloc(size_t{1} << bits, sizeof(Mutex))), bits, (1U << bits) - 1};
  if (buckets.first == nullptr) {
    std::fputs("nib: no memory for the monitor table\n", stderr);
    std::_Exit(1);
  }
}

// The object must have no entry. An idle first entry is free for it, whatever the chain holds.
Mutex& addMutex(Object object) {
  Mutex& first = buckets.of(object);
  if (first.isIdle()) {
    first.object = object;
    first.holder = 0;
    return first;
  }
  Mutex& added = overflowPool.take();
  added.object = object;
  added.overflow = first.overflow;
  first.overflow = &added;
  return added;
}

// Takes out every entry for which stays(Mutex&) is false. Those that are busy go to `displaced`.
template <class Stays>
void displaceUnless(Stays stays) {
  const auto isKept = [&](Mutex& mutex) {
    if (mutex.isIdle()) {
      return false;
    }
    if (stays(mutex)) {
      return true;
    }
    displaced.push_back(mutex);
    return false;
  };
  for (Mutex& first : std::span(buckets.first, buckets.mask + 1)) {
    if (first.object != 0 && !isKept(first)) {
      first = {.object = 0, .holder = 0, .count = 0, .overflow = first.overflow, .queues = nullptr};
    }
    for (Mutex** link = &first.overflow; *link != nullptr;) {
      Mutex& mutex = **link;
      if (isKept(mutex)) {
        link = &mutex.overflow;
      } else {
        *link = mutex.overflow;
        overflowPool.give(mutex);
      }
    }
  }
}

void restoreDisplaced() {
  for (const Mutex& old : displaced) {
    Mutex& mutex = addMutex(old.object);
    mutex.holder = old.holder;
    mutex.count = old.count;
    mutex.queues = old.queues;
    if (mutex.queues != nullptr) {
      mutex.queues->mutex = &mutex;
    }
  }
  displaced.clear();
}

[[gnu::noinline]] void growTable() {
  displaceUnless([](Mutex& /*mutex*/) { return false; });
  allocateBuckets(buckets.bits + 2);
  restoreDisplaced();
}

}  // namespace

void resetTable(uint32_t bits) {
  mayGrow = bits == 0;
  overflowPool = {};
  queuesPool = {};
  allocateBuckets(mayGrow ? kInitialBits : bits);
}

Mutex* findMutex(Object object) {
  Mutex* mutex = &buckets.of(object);
  while (mutex != nullptr && mutex->object != object) {
    mutex = mutex->overflow;
  }
  return mutex;
}

[[gnu::noinline]] Mutex& mutexOf(Object object) {
  if (Mutex* found = findMutex(object)) {
    return *found;
  }
  if (mayGrow && overflowPool.inUse() > buckets.mask / 4) [[unlikely]] {
    growTable();
  }
  return addMutex(object);
}

void dropIfIdle(Mutex& mutex) {
  Mutex* previous = &buckets.of(mutex.object);
  if (previous == &mutex || !mutex.isIdle()) {
    return;
  }
  while (previous->overflow != &mutex) {
    previous = previous->overflow;
  }
  previous->overflow = mutex.overflow;
  overflowPool.give(mutex);
}

Queues& queuesOf(Mutex& mutex) {
  if (mutex.queues == nullptr) {
    mutex.queues = &queuesPool.take();
    mutex.queues->mutex = &mutex;
  }
  return *mutex.queues;
}

void dropQueuesIfUnused(Mutex& mutex) {
  if (mutex.queues->users == 0 && mutex.queues->ceiling == 0) {
    queuesPool.give(*mutex.queues);
    mutex.queues = nullptr;
  }
}

void rekeyTable(Relocator& relocate) {
  displaceUnless([&relocate](Mutex& mutex) {
    const Object before = mutex.object;
    relocate(mutex.object);
    return mutex.object == before;
  });
  restoreDisplaced();
}

}  // namespace nib::monitors
