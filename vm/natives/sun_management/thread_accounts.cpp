#include "vm/natives/sun_management/thread_accounts.h"

#include <sys/resource.h>

#include <ctime>
#include <vector>

#include "threads/clock.h"
#include "threads/hooks.h"
#include "vm/heap/history.h"
#include "vm/jdk/uptime.h"
#include "vm/threads/thread_object.h"

namespace nib {
namespace {

using Waiting = int64_t ThreadAccount::*;

// Which of its times a thread that has stopped adds to, if any.
Waiting waitingOf(const JavaThread& thread) {
  using enum JavaThread::Activity;
  if (thread.isEntering) {
    return &ThreadAccount::blockedTime;
  }
  const bool waits =
      thread.activity == kSleeping || thread.activity == kWaiting || thread.activity == kParked;
  return waits ? &ThreadAccount::waitedTime : nullptr;
}

// What all threads together have used.
ThreadAccount readMeters() {
  const auto allocated = static_cast<int64_t>(heap::allocatedBytes());
  if (threads::isTimeVirtual()) {
    return {threads::monotonicTime() - runStartTime, threads::monotonicTime() - runStartTime, allocated};
  }
  timespec cpu{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &cpu);
  rusage used{};
  getrusage(RUSAGE_THREAD, &used);
  return {cpu.tv_sec * threads::kSecond + cpu.tv_nsec,
          used.ru_utime.tv_sec * threads::kSecond + used.ru_utime.tv_usec * threads::kMicrosecond, allocated};
}

class Accountant final : public threads::Observer {
 public:
  ThreadAccount accountOf(const JavaThread& thread) {
    open();
    charge(currentThread());
    noteWaiting(thread);
    return entryOf(thread).account;
  }

  void resetWaitingTimes() {
    open();
    for (const JavaThread* thread : liveThreads()) {
      noteWaiting(*thread);
      entryOf(*thread).account.blockedTime = 0;
      entryOf(*thread).account.waitedTime = 0;
    }
  }

  void started(threads::Context& thread) override { entryOf(thread) = {}; }

  void woken(threads::Context& thread) override { noteWaiting(static_cast<JavaThread&>(thread)); }

  void stopped(threads::Context& thread) override {
    charge(thread);
    noteWaiting(static_cast<JavaThread&>(thread));
  }

  void resumed(threads::Context& thread) override {
    noteWaiting(static_cast<JavaThread&>(thread));
    entryOf(thread).waiting = nullptr;
    if (threads::isTimeVirtual()) {
      meters_ = readMeters();  // The clock has jumped over idle time.
    }
  }

 private:
  struct Entry {
    ThreadAccount account;
    Waiting waiting = nullptr;
    int64_t waitingSince = 0;
  };

  void open() {
    if (!std::exchange(isOpen_, true)) {
      threads::addObserver(*this);
    }
  }

  Entry& entryOf(const threads::Context& thread) {
    if (thread.index >= entries_.size()) {
      entries_.resize(thread.index + 1);
    }
    return entries_[thread.index];
  }

  void charge(const threads::Context& thread) {
    const ThreadAccount before = std::exchange(meters_, readMeters());
    ThreadAccount& account = entryOf(thread).account;
    account.cpuTime += meters_.cpuTime - before.cpuTime;
    account.userTime = std::min(account.cpuTime, account.userTime + meters_.userTime - before.userTime);
    account.allocatedBytes += meters_.allocatedBytes - before.allocatedBytes;
  }

  void noteWaiting(const JavaThread& thread) {
    Entry& entry = entryOf(thread);
    const int64_t now = threads::monotonicTime();
    if (entry.waiting != nullptr) {
      entry.account.*entry.waiting += now - entry.waitingSince;
    }
    entry.waiting = waitingOf(thread);
    entry.waitingSince = now;
  }

  bool isOpen_ = false;
  ThreadAccount meters_;
  std::vector<Entry> entries_;  // by context index
};

constinit Accountant accountant;

}  // namespace

ThreadAccount accountOf(const JavaThread& thread) { return accountant.accountOf(thread); }
void resetWaitingTimes() { accountant.resetWaitingTimes(); }

}  // namespace nib
