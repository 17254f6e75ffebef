#include "monitors/monitor.h"

#include <algorithm>

#include "monitors/counting.h"
#include "monitors/elision.h"
#include "monitors/mutex.h"
#include "threads/scheduler.h"

namespace nib::monitors {
namespace {

constinit Settings monitorSettings;

bool tryFastEnter(Object object, LockWord& word) {
  if (monitorSettings.scheme == Scheme::kThin && !word.isInTable()) {
    return word.tryEnterThin(threads::currentId);
  }
  return tryEnterElided(object) || tryReenter(buckets.of(object), object);
}

bool tryFastExit(Object object, LockWord& word) {
  return word.isThin() ? word.tryExitThin(threads::currentId) : tryExitElided(object) || tryExitTable(object);
}

// Brings the state of the monitor into the table, wherever the scheme had it.
void moveToTable(Object object, LockWord& word) {
  if (monitorSettings.scheme == Scheme::kThin) {
    inflate(object, word);
  } else if (monitorSettings.scheme == Scheme::kElide) {
    takeSkippedLocks();
  }
}

[[gnu::noinline]] EnterOutcome enterSlowly(Object object, LockWord& word) {
  moveToTable(object, word);
  Locker& self = currentLocker();
  Mutex& mutex = mutexOf(object);
  const Locker* holder = holderOf(mutex);
  if (holder == &self) {
    ++mutex.count;
  } else if (holder == nullptr) {
    acquire(mutex, self, 1);
  } else {
    if (countingIsOn) [[unlikely]] {
      countBlockedEnter(object);
    }
    Queues& queues = queuesOf(mutex);
    ++queues.users;
    self.queues = &queues;
    return {.object = contend(queues, 1).object, .wasFast = false, .wasBlocked = true};
  }
  return {.object = object, .wasFast = false, .wasBlocked = false};
}

[[gnu::noinline]] bool exitSlowly(Object object, LockWord word) {
  takeSkippedLocks();
  Mutex* mutex = word.isThin() ? nullptr : findMutex(object);
  if (mutex == nullptr || !isHeldBy(*mutex, currentLocker())) {
    return false;
  }
  if (--mutex->count == 0) {
    release(*mutex);
  }
  return true;
}

[[gnu::noinline]] void enterAndCount(Object object, LockWord& word) {
  countObject(object, word);
  const EnterOutcome outcome =
      tryFastEnter(object, word) ? EnterOutcome{object, true, false} : enterSlowly(object, word);
  countEnter(outcome, outcome.wasBlocked ? 1 : depthOf(currentLocker(), object, word));
}

}  // namespace

void configure(const Settings& settings) {
  monitorSettings = settings;
  resetTable(settings.tableBits);
  resetElision(settings.scheme == Scheme::kElide);
}

const Settings& settings() { return monitorSettings; }

[[gnu::flatten]] void enter(Object object, LockWord& word) {
  if (countingIsOn) {
    enterAndCount(object, word);
  } else if (!tryFastEnter(object, word)) {
    enterSlowly(object, word);
  }
}

[[gnu::flatten]] bool exit(Object object, LockWord& word) {
  const bool wasFast = tryFastExit(object, word);
  if (!wasFast && !exitSlowly(object, word)) {
    return false;
  }
  if (countingIsOn) {
    countExit(object, wasFast, depthOf(currentLocker(), object, word));
  }
  return true;
}

[[gnu::flatten]] uint64_t depthOf(const Locker& thread, Object object, LockWord word) {
  if (word.isThin()) {
    return word.isThinFor(thread.id) ? word.thinDepth() : 0;
  }
  const Mutex* mutex = findMutex(object);
  const uint64_t skipped = &thread == threads::current ? std::ranges::count(skippedEnters(), object) : 0;
  return skipped + (mutex != nullptr && isHeldBy(*mutex, thread) ? mutex->count : 0);
}

Locker* holderOf(Object object, LockWord word) {
  if (word.isThin()) {
    return lockerWithId(word.thinHolder(), LockWord::kHolderMask);
  }
  if (std::ranges::count(skippedEnters(), object) != 0) {
    return &currentLocker();
  }
  const Mutex* mutex = findMutex(object);
  return mutex != nullptr ? holderOf(*mutex) : nullptr;
}

[[gnu::flatten]] bool wait(Object object, LockWord& word, int64_t deadline) {
  moveToTable(object, word);
  Locker& self = currentLocker();
  Mutex& mutex = *findMutex(object);
  Queues& queues = queuesOf(mutex);
  const uint64_t count = mutex.count;
  ++queues.users;
  release(mutex);
  self.queues = &queues;
  self.wasNotified = false;
  enqueue(self, Locker::Place::kWaiting);
  if (countingIsOn) {
    countFreed();
  }
  threads::block(deadline);
  if (self.place == Locker::Place::kWaiting) {
    dequeue(self);
  }
  self.wasOvertaken = self.wasNotified;
  contend(queues, count);
  if (countingIsOn) {
    countHeld();
  }
  return self.wasNotified;
}

void cancelWait(Locker& thread) {
  if (thread.place == Locker::Place::kWaiting) {
    dequeue(thread);
    threads::wake(thread);
  }
}

[[gnu::flatten]] bool notify(Object object, LockWord word, bool all) {
  if (word.isThin()) {
    return word.isThinFor(threads::currentId);
  }
  takeSkippedLocks();
  Mutex* mutex = findMutex(object);
  if (mutex == nullptr || !isHeldBy(*mutex, currentLocker())) {
    return false;
  }
  // A notified thread could do nothing but block on the monitor, so it changes queues without being woken.
  for (bool wantsMore = true; wantsMore && mutex->queues != nullptr && !mutex->queues->waiting.empty();) {
    Locker& waiter = all ? *mutex->queues->waiting.first() : nextOf(mutex->queues->waiting);
    dequeue(waiter);
    enqueue(waiter, Locker::Place::kBlocked);
    waiter.wasNotified = true;
    waiter.isEntering = true;
    watch(*mutex, currentLocker());
    if (monitorObserver != nullptr) {
      monitorObserver->notified(object, waiter);
    }
    wantsMore = all;
  }
  return true;
}

Object awaitedObject(const Locker& thread) {
  return thread.queues != nullptr ? thread.queues->mutex->object : 0;
}

[[gnu::noinline]] void inflate(Object object, LockWord& word) {
  if (word.isInTable()) {
    return;
  }
  if (Locker* holder = word.isThin() ? holderOf(object, word) : nullptr) {
    acquire(mutexOf(object), *holder, word.thinDepth());
  }
  word.setInTable();
}

void setBasePriority(Locker& thread, uint8_t priority) {
  thread.basePriority = priority;
  updatePriority(thread);
}

void setCeiling(Object object, LockWord& word, uint8_t ceiling) {
  stopEliding();
  moveToTable(object, word);
  Mutex& mutex = mutexOf(object);
  queuesOf(mutex).ceiling = ceiling;
  if (Locker* holder = holderOf(mutex)) {
    watch(mutex, *holder);
    updatePriority(*holder);
  } else {
    mutex.holder = 0;
    mutex.count = 0;
    dropQueuesIfUnused(mutex);
    dropIfIdle(mutex);
  }
}

uint8_t ceilingOf(Object object) {
  const Mutex* mutex = findMutex(object);
  return mutex != nullptr && mutex->queues != nullptr ? mutex->queues->ceiling : 0;
}

void retireCurrentThread() {
  // Only unbalanced bytecode leaves a monitor held. Those that no thread wants yet count as free from now on,
  // because the next thread in this slot has another id.
  takeSkippedLocks();
  Locker& self = currentLocker();
  while (self.firstWatched != nullptr) {
    release(*self.firstWatched->mutex);
  }
  const bool idWillWrap = (self.id | threads::kMostThreads) == ~Mutex::kWatched;
  if (idWillWrap) {
    forEachMutex([&self](Mutex& mutex) {
      if ((mutex.holder & threads::kMostThreads) == self.index) {
        mutex.holder = 0;
        mutex.count = 0;
      }
    });
  }
}

void rekey(Relocator& relocate) {
  for (Object& object : skippedEnters()) {
    relocate(object);
  }
  rekeyTable(relocate);
}

}  // namespace nib::monitors
