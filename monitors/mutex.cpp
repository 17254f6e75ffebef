#include "monitors/mutex.h"

#include <algorithm>
#include <vector>

#include "monitors/counting.h"
#include "threads/context_array.h"
#include "threads/hooks.h"
#include "threads/scheduler.h"

namespace nib::monitors {
namespace {

using Place = Locker::Place;

LockerQueue& queueOf(const Locker& thread) {
  return thread.place == Place::kBlocked ? thread.queues->blocked : thread.queues->waiting;
}

bool usesPriorities() { return !threads::settings().isFair; }

uint8_t priorityFrom(const Queues& queues) {
  const Locker* first = queues.blocked.first();
  return std::max<uint8_t>(queues.ceiling,
                           first != nullptr && settings().inheritsPriority ? first->priority : 0);
}

void unwatch(Mutex& mutex, Locker& holder) {
  const threads::Links<Queues> links = mutex.queues->watchLinks;
  (links.previous != nullptr ? links.previous->watchLinks.next : holder.firstWatched) = links.next;
  if (links.next != nullptr) {
    links.next->watchLinks.previous = links.previous;
  }
  mutex.holder = holder.id;
  if (holder.priority != holder.basePriority) {
    updatePriority(holder);
  }
}

void wakeSuccessor(Mutex& mutex) {
  Locker& successor = nextOf(mutex.queues->blocked);
  dequeue(successor);
  // Under a Chooser any thread may overtake, as it may on other VMs.
  if (successor.wasOvertaken && threads::chooser == nullptr) {
    acquire(mutex, successor, 1);
    stopEliding();
  }
  threads::wake(successor);
}

[[gnu::noinline]] Locker& askChooser(const LockerQueue& queue) {
  std::vector<threads::Context*> candidates;
  for (Locker* thread = queue.first(); thread != nullptr; thread = LockerQueue::after(*thread)) {
    candidates.push_back(thread);
  }
  const bool isWaitSet = queue.first()->place == Place::kWaiting;
  return static_cast<Locker&>(threads::chooser->chooseWaiter(isWaitSet, candidates));
}

}  // namespace

Locker* lockerWithId(uint32_t id, uint32_t mask) {
  threads::Context& context = threads::contextAt(id & threads::kMostThreads);
  const bool isAlive = ((context.id ^ id) & mask) == 0 && context.state != threads::State::kDead;
  return isAlive ? static_cast<Locker*>(&context) : nullptr;
}

Locker* holderOf(const Mutex& mutex) { return mutex.count != 0 ? lockerWithId(mutex.holder) : nullptr; }

void acquire(Mutex& mutex, Locker& thread, uint64_t count) {
  mutex.holder = thread.id;
  mutex.count = count;
  if (mutex.queues != nullptr && (!mutex.queues->blocked.empty() || mutex.queues->ceiling != 0)) {
    watch(mutex, thread);
  }
}

Mutex& contend(Queues& queues, uint64_t count) {
  Locker& self = currentLocker();
  self.isEntering = true;
  for (Locker* holder = holderOf(*queues.mutex); holder != nullptr && holder != &self;) {
    if (self.place != Place::kBlocked) {
      enqueue(self, Place::kBlocked);
    }
    watch(*queues.mutex, *holder);
    if (monitorObserver != nullptr) [[unlikely]] {
      monitorObserver->blocking(queues.mutex->object, *holder);
    }
    if (settings().beforeBlocking != nullptr) {
      settings().beforeBlocking();
    }
    threads::block();
    self.wasOvertaken = true;
    holder = holderOf(*queues.mutex);
  }
  if (self.place != Place::kNowhere) {
    dequeue(self);
  }
  self.isEntering = false;
  self.wasOvertaken = false;
  self.queues = nullptr;
  Mutex& mutex = *queues.mutex;
  if (isHeldBy(mutex, self)) {
    mutex.count = count;
  } else {
    acquire(mutex, self, count);
  }
  --queues.users;
  if ((mutex.holder & Mutex::kWatched) == 0) {
    dropQueuesIfUnused(mutex);
  }
  return mutex;
}

void release(Mutex& mutex) {
  mutex.count = 0;
  if (mutex.queues == nullptr) {
    dropIfIdle(mutex);
    return;
  }
  if ((mutex.holder & Mutex::kWatched) != 0) {
    unwatch(mutex, currentLocker());
    if (mutex.queues->ceiling != 0) {
      mutex.holder = 0;  // the next enter must raise a priority, even if it is by this thread
    }
    if (!mutex.queues->blocked.empty()) {
      wakeSuccessor(mutex);
      return;
    }
  }
  dropQueuesIfUnused(mutex);
  dropIfIdle(mutex);
}

void watch(Mutex& mutex, Locker& holder) {
  Queues& queues = *mutex.queues;
  if ((mutex.holder & Mutex::kWatched) == 0) {
    mutex.holder |= Mutex::kWatched;
    queues.watchLinks = {.previous = nullptr, .next = holder.firstWatched};
    if (holder.firstWatched != nullptr) {
      holder.firstWatched->watchLinks.previous = &queues;
    }
    holder.firstWatched = &queues;
  }
  if (priorityFrom(queues) > holder.priority) {
    updatePriority(holder);
  }
}

void enqueue(Locker& thread, Place place) {
  thread.place = place;
  queueOf(thread).insert(thread, usesPriorities() ? thread.priority : 0, thread.wasOvertaken);
}

void dequeue(Locker& thread) {
  queueOf(thread).remove(thread);
  thread.place = Place::kNowhere;
}

Locker& nextOf(const LockerQueue& queue) {
  return threads::chooser != nullptr ? askChooser(queue) : *queue.first();
}

[[gnu::noinline]] void updatePriority(Locker& thread) {
  // The walk ends where nothing changes, so it ends in a deadlock too.
  for (Locker* link = &thread; link != nullptr;) {
    uint8_t priority = link->basePriority;
    for (const Queues* held = link->firstWatched; held != nullptr; held = held->watchLinks.next) {
      priority = std::max(priority, priorityFrom(*held));
    }
    if (priority == link->priority) {
      return;
    }
    threads::setPriority(*link, priority);
    const Place place = link->place;
    if (place != Place::kNowhere && usesPriorities()) {
      dequeue(*link);
      enqueue(*link, place);
    }
    if (place != Place::kBlocked) {
      return;
    }
    const Mutex& wanted = *link->queues->mutex;
    if ((wanted.holder & Mutex::kWatched) == 0) {
      // The thread on its way to the mutex may now be the lower one, so this one must compete too.
      dequeue(*link);
      threads::wake(*link);
      return;
    }
    link = holderOf(wanted);
  }
}

}  // namespace nib::monitors
