// Puts monitor operations down to classes, source lines and threads.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "monitors/counters.h"
#include "vm/heap/handle.h"
#include "vm/reports/lock_profile.h"
#include "vm/reports/thread_watcher.h"

namespace nib::reports {

class LockWatcher final : public monitors::Observer {
 public:
  LockWatcher(Labels& labels, ThreadWatcher& threads) : labels_(labels), threads_(threads) {}

  // Takes the time of a blocked span, and ignores the others.
  void noteSpan(const Span& span);

  LockProfile profile() const;

  void lockingFirst(monitors::Object object) override;
  void mustWait(monitors::Object object) override;
  void blocking(monitors::Object object, monitors::Locker& holder) override;
  void entered(monitors::Object object, uint64_t depth, bool wasBlocked) override;
  void exited(monitors::Object object, uint64_t depthLeft) override;
  void notified(monitors::Object object, monitors::Locker& waiter) override;

 private:
  struct HeldMonitor {
    Handle object;
    Label line;  // of the outermost enter
  };

  // The monitors that a thread is inside, oldest first. One that it is waiting on stays in the list.
  struct Holdings {
    ThreadNumber thread = kNoThread;
    std::vector<HeldMonitor> monitors;
  };

  void countUse(Ref object, Label line, bool isBlocked);
  std::vector<HeldMonitor>& monitorsOf(const monitors::Locker& thread);
  Label lineOfEnter(const monitors::Locker& thread, Ref object);
  void noteBlocked(const monitors::Locker& thread, Ref object, const monitors::Locker& holder);
  NestingRange& rangeOf(uint64_t depth);

  Labels& labels_;
  ThreadWatcher& threads_;
  std::vector<Holdings> holdings_;  // by context index
  std::vector<LockUse> classes_;    // by label, as are the lines
  std::vector<LockUse> lines_;
  std::map<std::tuple<Label, Label, Label, bool>, Contention> contention_;
  std::vector<NestingRange> nesting_;
};

}  // namespace nib::reports
