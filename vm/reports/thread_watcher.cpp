#include "vm/reports/thread_watcher.h"

#include <algorithm>
#include <utility>

#include "threads/clock.h"
#include "threads/context_array.h"
#include "vm/threads/deadlocks.h"
#include "vm/threads/thread_object.h"

namespace nib::reports {
namespace {

Phase phaseOf(const JavaThread& thread) {
  if (thread.state != threads::State::kBlocked) {
    return thread.state == threads::State::kRunning ? Phase::kRunning : Phase::kReady;
  }
  if (thread.isEntering) {
    return Phase::kBlocked;
  }
  switch (thread.activity) {
    case JavaThread::Activity::kParked:
      return Phase::kParked;
    case JavaThread::Activity::kSleeping:
      return Phase::kSleeping;
    case JavaThread::Activity::kInIo:
      return Phase::kInIo;
    default:
      return Phase::kWaiting;
  }
}

const JavaThread& javaThreadAt(uint32_t index) { return static_cast<JavaThread&>(threads::contextAt(index)); }

}  // namespace

ThreadWatcher::ThreadWatcher(Labels& labels, SpanListener& listener, Detail detail)
    : labels_(labels),
      listener_(listener),
      explainsWaits_(detail.explainsWaits),
      origin_(threads::schedulerTime()),
      ledger_(detail.keepsTimelines) {}

int64_t ThreadWatcher::now() const { return threads::schedulerTime() - origin_; }

void ThreadWatcher::adoptLiveThreads() {
  watch(currentThread(), Phase::kRunning);
  running_ = lastToRun_ = recordOf(currentThread()).number;
  for (uint32_t index = 1; index <= threads::contextCount(); ++index) {
    const JavaThread& thread = javaThreadAt(index);
    if (thread.state != threads::State::kDead && &thread != threads::current) {
      watch(thread, phaseOf(thread));
    }
  }
}

void ThreadWatcher::watch(const JavaThread& thread, Phase phase) {
  watched_.resize(std::max<size_t>(watched_.size(), thread.index + 1));
  Watched& watched = watched_[thread.index] = {};
  watched.record = &ledger_.open();
  watched.span.start = now();
  watched.span.phase = phase;
  readName(thread);
}

void ThreadWatcher::readName(const JavaThread& thread) {
  const Watched& watched = watched_[thread.index];
  if (watched.isNameFixed || !thread.object) {
    return;
  }
  if (std::string name = nameOf(thread); name != watched.record->name) {
    watched.record->name = std::move(name);
    listener_.threadNamed(*watched.record);
  }
}

void ThreadWatcher::fixName() {
  readName(currentThread());
  watched_[currentThreadIndex()].isNameFixed = true;
}

void ThreadWatcher::noteBlocked(const threads::Context& thread, const Cause& cause) {
  Watched& watched = watched_[thread.index];
  if (&thread == threads::current) {
    watched.blockedBy = cause;
  } else if (thread.state == threads::State::kBlocked) {
    watched.span.cause.other = running_;
    changePhase(watched, Phase::kBlocked, cause);
  }
}

void ThreadWatcher::started(threads::Context& thread) {
  watch(static_cast<JavaThread&>(thread), Phase::kReady);
}

void ThreadWatcher::woken(threads::Context& thread) {
  Watched& watched = watched_[thread.index];
  Span& span = watched.span;
  if (span.phase == Phase::kRunning) {
    return;  // It was about to block, and now need not.
  }
  const bool isEndedByThread =
      (span.phase == Phase::kWaiting || span.phase == Phase::kParked) && !thread.timedOut;
  if (isEndedByThread && !span.cause.isHeld) {
    span.cause.other = running_;
  }
  changePhase(watched, Phase::kReady);
}

void ThreadWatcher::stopped(threads::Context& thread) {
  running_ = kNoThread;
  Watched& watched = watched_[thread.index];
  if (thread.state == threads::State::kDead) {
    retire(watched, now());
    return;
  }
  const auto& javaThread = static_cast<JavaThread&>(thread);
  const Phase phase = phaseOf(javaThread);
  if (phase == Phase::kReady) {
    preempted_ = &thread;
  } else if (phase == Phase::kBlocked) {
    changePhase(watched, phase, watched.blockedBy);
  } else {
    changePhase(watched, phase, explainsWaits_ ? explainWait(javaThread) : Cause());
  }
}

void ThreadWatcher::resumed(threads::Context& thread) {
  Watched& watched = watched_[thread.index];
  running_ = watched.record->number;
  const threads::Context* preempted = std::exchange(preempted_, nullptr);
  if (preempted == &thread) {
    return;
  }
  if (preempted != nullptr) {
    changePhase(watched_[preempted->index], Phase::kReady);
  }
  watched.record->switches += std::exchange(lastToRun_, running_) != running_ ? 1 : 0;
  changePhase(watched, Phase::kRunning);
}

Cause ThreadWatcher::explainWait(const JavaThread& thread) {
  const AwaitedLock awaited = awaitedLockOf(thread);
  const bool isHeld = !awaited.isMonitor && awaited.owner != nullptr && awaited.owner != &thread;
  return {.other = isHeld ? recordOf(*awaited.owner).number : kNoThread,
          .lock = awaited.object ? labels_.classOfLock(awaited.object) : kNoLabel,
          .line = labels_.currentLineInProgram(),
          .isHeld = isHeld};
}

void ThreadWatcher::changePhase(Watched& thread, Phase phase, const Cause& cause) {
  endSpan(thread, now());
  thread.span = {.start = thread.span.end, .phase = phase, .cause = cause};
}

void ThreadWatcher::endSpan(Watched& thread, int64_t time) {
  thread.span.end = time;
  ledger_.addSpan(*thread.record, thread.span);
  listener_.spanEnded(*thread.record, thread.span);
}

void ThreadWatcher::retire(Watched& thread, int64_t time) {
  endSpan(thread, time);
  ledger_.close(*std::exchange(thread.record, nullptr));
}

int64_t ThreadWatcher::finish() {
  const int64_t end = now();
  for (uint32_t index = 1; index < watched_.size(); ++index) {
    if (watched_[index].record != nullptr) {
      readName(javaThreadAt(index));
      retire(watched_[index], end);
    }
  }
  ledger_.trim();
  return end;
}

}  // namespace nib::reports
