// Taking and releasing an entry of the table, with contention and priorities.
//
// A release does not hand the mutex over: it wakes the first blocked thread to compete for it, and lets the
// fast paths work again. Otherwise threads that share a lock would switch at every operation. A thread that
// has lost once is handed the mutex the next time, so none starves. Hence:
//
//   If a mutex has blocked threads, either it is watched or a woken thread is on its way to it.
#pragma once

#include "monitors/table.h"

namespace nib::monitors {

// The live thread whose id has these bits, or null.
Locker* lockerWithId(uint32_t id, uint32_t mask = ~Mutex::kWatched);

// Null at count zero, and if the holder has died without leaving.
Locker* holderOf(const Mutex& mutex);

inline bool isHeldBy(const Mutex& mutex, const Locker& thread) {
  return mutex.count != 0 && (mutex.holder & ~Mutex::kWatched) == thread.id;
}

// The mutex must be free.
void acquire(Mutex& mutex, Locker& thread, uint64_t count);

// Blocks until the current thread, which is counted among the users, holds the mutex; then counts it no more.
Mutex& contend(Queues& queues, uint64_t count);

// Frees a mutex of the current thread, whatever its count.
void release(Mutex& mutex);

// Makes the holder's release take the slow path, and lends it the priority that the mutex calls for.
void watch(Mutex& mutex, Locker& holder);

void enqueue(Locker& thread, Locker::Place place);
void dequeue(Locker& thread);

// The thread that should leave a queue next.
Locker& nextOf(const LockerQueue& queue);

// Works out a thread's priority again, and those of the holders that it waits for.
void updatePriority(Locker& thread);

}  // namespace nib::monitors
