// The seams through which tools watch and steer the scheduler. Without a tool each costs one test for null.
#pragma once

#include <span>

#include "threads/context.h"

namespace nib::threads {

// Its methods must not switch.
class Observer {
 public:
  // Called in the thread that starts or wakes the other, or in any thread for a timer or a descriptor.
  virtual void started(Context& /*thread*/) {}
  virtual void woken(Context& /*thread*/) {}

  // The state of `thread` says why: ready, blocked or dead. Idle time lies between stopped() and resumed().
  virtual void stopped(Context& /*thread*/) {}
  virtual void resumed(Context& /*thread*/) {}

  Observer* nextObserver = nullptr;

 protected:
  ~Observer() = default;
};

// It is told of each event from now on, before those that were added earlier.
void addObserver(Observer& observer);

// Makes every scheduling choice in place of the rules, and of priorities.
class Chooser {
 public:
  // The ready thread to run next. An Observer can tell which are ready; at least one is.
  virtual Context& chooseReady() = 0;

  // The thread to notify, or the one to wake because a monitor is free. They are in the order of their
  // arrival.
  virtual Context& chooseWaiter(bool isForNotify, std::span<Context* const> waiters) = 0;

 protected:
  ~Chooser() = default;
};

extern constinit Chooser* chooser;

// Sets `chooser`, and puts all ready threads in one queue.
void useChooser(Chooser& replacement);

}  // namespace nib::threads
