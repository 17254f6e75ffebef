// The table from objects to mutexes. A Mutex& is good until the next call that adds or drops an entry.
#pragma once

#include "monitors/fast_paths.h"
#include "monitors/locker_queue.h"
#include "monitors/monitor.h"

namespace nib::monitors {

// What only a contended monitor needs. It stays in place while the table is rebuilt, so sleeping threads
// point to it.
struct Queues {
  Mutex* mutex = nullptr;
  LockerQueue blocked;
  LockerQueue waiting;
  size_t users = 0;  // threads in enter() or wait(): those in a queue, and those woken that have yet to run
  uint8_t ceiling = 0;
  threads::Links<Queues> watchLinks;  // in the holder's list, while Mutex::kWatched is set
};

// Empties the table. With 0 bits it chooses its own size.
void resetTable(uint32_t bits);

// Null if the object has no entry.
Mutex* findMutex(Object object);

// The object's entry, made if need be.
Mutex& mutexOf(Object object);

// Returns an overflow entry to the pool if it is idle.
void dropIfIdle(Mutex& mutex);

Queues& queuesOf(Mutex& mutex);
void dropQueuesIfUnused(Mutex& mutex);

// Moves the busy entries to the buckets of their new names, and drops the others.
void rekeyTable(Relocator& relocate);

// The visitor must not add or drop entries.
template <class Visit>
void forEachMutex(Visit visit) {
  for (uint32_t index = 0; index <= buckets.mask; ++index) {
    for (Mutex* mutex = &buckets.first[index]; mutex != nullptr; mutex = mutex->overflow) {
      visit(*mutex);
    }
  }
}

}  // namespace nib::monitors
