// Turns the scheduler's events into spans.
#pragma once

#include <vector>

#include "threads/hooks.h"
#include "vm/reports/labels.h"
#include "vm/reports/thread_ledger.h"

namespace nib::reports {

class SpanListener {
 public:
  virtual void spanEnded(const ThreadRecord& thread, const Span& span) = 0;

  // At a thread's start, and at its end if it has been renamed.
  virtual void threadNamed(const ThreadRecord& thread) = 0;

 protected:
  ~SpanListener() = default;
};

class ThreadWatcher final : public threads::Observer {
 public:
  struct Detail {
    bool keepsTimelines;
    bool explainsWaits;  // finds the lock and the line of every wait, not only of a blocked enter
  };

  ThreadWatcher(Labels& labels, SpanListener& listener, Detail detail);

  // Takes on the threads that were started earlier.
  void adoptLiveThreads();

  ThreadRecord& recordOf(const threads::Context& thread) { return *watched_[thread.index].record; }

  // The thread is about to block on a monitor, or has been moved there from the wait set.
  void noteBlocked(const threads::Context& thread, const Cause& cause);

  // Where the thread last blocked by itself.
  Label lineOfBlock(const threads::Context& thread) const { return watched_[thread.index].blockedBy.line; }

  // The current thread's name is final, though the thread may go on with another Thread object or with none.
  void fixName();

  // Ends all spans, and gives the time.
  int64_t finish();

  const ThreadLedger& ledger() const { return ledger_; }

  void started(threads::Context& thread) override;
  void woken(threads::Context& thread) override;
  void stopped(threads::Context& thread) override;
  void resumed(threads::Context& thread) override;

 private:
  struct Watched {
    ThreadRecord* record = nullptr;  // null while the slot is free
    Span span;                       // in progress
    Cause blockedBy;                 // for the next span, from noteBlocked()
    bool isNameFixed = false;
  };

  int64_t now() const;
  void watch(const JavaThread& thread, Phase phase);
  void readName(const JavaThread& thread);
  Cause explainWait(const JavaThread& thread);
  void changePhase(Watched& thread, Phase phase, const Cause& cause = {});
  void endSpan(Watched& thread, int64_t time);
  void retire(Watched& thread, int64_t time);

  Labels& labels_;
  SpanListener& listener_;
  bool explainsWaits_;
  int64_t origin_;
  ThreadLedger ledger_;
  std::vector<Watched> watched_;      // by context index
  ThreadNumber running_ = kNoThread;  // none between stopped() and resumed()
  ThreadNumber lastToRun_ = kNoThread;

  // Its turn has ended, but its span goes on if it is given the next turn too.
  const threads::Context* preempted_ = nullptr;
};

}  // namespace nib::reports
