#include "vm/io/parking.h"

#include <poll.h>
#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <csignal>

#include "threads/context_array.h"
#include "threads/poller.h"
#include "vm/threads/blocking.h"

namespace nib::io {
namespace {

constinit bool outsideTimingWasSeen = false;

struct AsideCall {
  void (*call)(void*);
  void* argument;
  int doneEvent;
};

void* runAsideCall(void* pointer) {
  const auto* aside = static_cast<const AsideCall*>(pointer);
  aside->call(aside->argument);
  eventfd_write(aside->doneEvent, 1);
  return nullptr;
}

// Signals must reach the scheduler's thread, where they end its sleep.
bool startWithoutSignals(pthread_t& thread, AsideCall& aside) {
  sigset_t all;
  sigset_t usual;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &usual);
  const bool isStarted = pthread_create(&thread, nullptr, runAsideCall, &aside) == 0;
  pthread_sigmask(SIG_SETMASK, &usual, nullptr);
  return isStarted;
}

}  // namespace

Wake awaitDescriptor(int fd, int events, int64_t milliseconds) {
  noteOutsideTiming();
  const int64_t deadline =
      milliseconds < 0 ? threads::kNever : threads::deadlineAfter(milliseconds, threads::kMillisecond);
  const ScopedActivity inIo(JavaThread::Activity::kInIo);
  if (fd < 0) {
    return threads::block(deadline) ? Wake::kCancelled : Wake::kTimedOut;
  }
  const threads::Readiness readiness = threads::awaitDescriptor(fd, events, deadline);
  if (readiness == threads::Readiness::kReady) {
    return Wake::kReady;
  }
  return readiness == threads::Readiness::kTimedOut ? Wake::kTimedOut : Wake::kCancelled;
}

int64_t currentWaiter() { return threads::currentId; }

void cancelWait(int64_t waiter) {
  const uint32_t index = waiter & threads::kMostThreads;
  if (index == 0 || index > threads::contextCount()) {
    return;
  }
  auto& thread = static_cast<JavaThread&>(threads::contextAt(index));
  if (thread.id == waiter && thread.activity == JavaThread::Activity::kInIo) {
    threads::wake(thread);
  }
}

void cancelWaitsOn(int fd) { threads::cancelWaitsOn(fd); }

void runAside(void (*call)(void*), void* argument) {
  AsideCall aside{call, argument, eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
  pthread_t thread{};
  if (aside.doneEvent >= 0 && startWithoutSignals(thread, aside)) {
    for (eventfd_t done = 0; eventfd_read(aside.doneEvent, &done) != 0;) {
      awaitDescriptor(aside.doneEvent, POLLIN);
    }
    pthread_join(thread, nullptr);
  } else {
    call(argument);  // Holding up the other threads is better than failing.
  }
  if (aside.doneEvent >= 0) {
    close(aside.doneEvent);
  }
}

bool mayHaveAffectedSchedule() { return outsideTimingWasSeen; }

void noteOutsideTiming() { outsideTimingWasSeen = true; }

}  // namespace nib::io
