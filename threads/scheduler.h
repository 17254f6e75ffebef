// The scheduler. Its rules:
//
// - Threads switch only inside the functions marked "May switch". All code between two such calls is atomic.
// - The ready thread of the highest priority runs. Equals take turns of one quantum, counted in polls.
// - A thread that is preempted by a higher one keeps its place and the rest of its turn.
// - A thread that yields with no equal to yield to lends one turn to a lower priority.
// - Timers, descriptors and signals are looked at every thousand polls, and slept on when no thread is ready.
// - Any block may end early, so callers test their condition in a loop.
#pragma once

#include <cstdint>

#include "threads/clock.h"
#include "threads/context.h"

namespace nib::threads {

struct Settings {
  int32_t quantum = 20'000;
  bool isFair = false;  // round robin that ignores priorities

  // What each thread runs. It dies when this returns.
  void (*body)() = nullptr;

  // These three may wake threads, but not switch. Any may be null.
  void (*beforeSwitch)() = nullptr;        // another thread is about to run
  void (*onIdle)() = nullptr;              // no thread is ready, and the process is about to sleep
  void (*onSignal)(int number) = nullptr;  // a signal given to catchSignal() has arrived
};

void configure(const Settings& settings);
const Settings& settings();

// Makes a context from allocateContext() ready.
void start(Context& context);

// Leaves the process's own stack and runs the threads. Returns when the last has died.
void run();

// Makes a blocked thread ready, and does nothing to any other. If it outranks the running thread, that is
// preempted at its next poll or call of preemptIfOutranked().
void wake(Context& context);

void setPriority(Context& context, uint8_t priority);

// Turns the scheduler into a fair one for good.
void ignorePriorities();

// Sends a thread to a safe point as soon as it runs.
void requestPoll(Context& context);

// May switch. Returns after wake(), or false at the deadline.
bool block(int64_t deadline = kNever);

// May switch. To be called when the budget is negative.
void renewBudget();

// May switch.
void yield();
void preemptIfOutranked();

// May switch: ends the turn without lending it. With a Chooser, any thread may run next.
void offerSwitch();

// Looks at timers, descriptors and signals now, and again after so many polls, or the usual number for 0.
// Gives the number that was left.
int32_t restartSlice(int32_t polls = 0);

// When the first timer is due, or kNever.
int64_t nextDeadline();

bool isAnotherReady();

// Polls since the process started, over all threads.
uint64_t pollCount();

}  // namespace nib::threads
