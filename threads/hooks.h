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

 protected:
  ~Observer() = default;
};

enum class Choice : uint8_t {
  kAfterBlock,  // the running thread has blocked or died
  kAfterTurn,   // its quantum is over; it is the last candidate
  kAfterYield,  // it has yielded; it is the last candidate
  kAtOffer,     // it has called offerSwitch(); it is the last candidate
  kNextHolder,  // which thread blocked on a monitor to wake
  kNotified,    // which thread in a wait set to notify
};

// Makes every scheduling choice in place of the rules, and of priorities.
class Chooser {
 public:
  // An index into the candidates, which are in the order of their arrival. There may be only one.
  virtual size_t choose(Choice choice, std::span<Context* const> candidates) = 0;

 protected:
  ~Chooser() = default;
};

extern constinit Observer* observer;
extern constinit Chooser* chooser;

// Sets `chooser`, and puts all ready threads in one queue.
void useChooser(Chooser& replacement);

}  // namespace nib::threads
