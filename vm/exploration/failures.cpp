#include "vm/exploration/failures.h"

#include <algorithm>

#include "threads/context_array.h"
#include "vm/exploration/narrator.h"
#include "vm/jdk/service_threads.h"
#include "vm/races/race_report.h"
#include "vm/runtime/backtrace.h"
#include "vm/runtime/strings.h"
#include "vm/threads/thread_dump.h"
#include "vm/threads/thread_object.h"

namespace nib::exploration {
namespace {

constexpr size_t kMostStalledThreadsShown = 10;

constinit InstanceField<Ref> messageOfThrowable{"java/lang/Throwable", "detailMessage"};

std::string programFrameOf(Ref exception) {
  for (const BacktraceEntry entry : backtraceOf(exception)) {
    if (races::isProgramClass(*entry.method()->owner)) {
      return describe(races::SourcePosition{entry.method(), entry.bytecodeOffset});
    }
  }
  return "";
}

// Cancellation throws a subclass.
bool isThreadDeath(Ref exception) {
  const Class* klass = exception.klass();
  while (klass != nullptr && klass->name != "java/lang/ThreadDeath") {
    klass = klass->super;
  }
  return klass != nullptr;
}

template <class Predicate>
bool anyLiveThread(Predicate holds) {
  for (uint32_t index = 1; index <= threads::contextCount(); ++index) {
    const auto& thread = static_cast<const JavaThread&>(threads::contextAt(index));
    if (thread.state != threads::State::kDead && holds(thread)) {
      return true;
    }
  }
  return false;
}

// The main thread has no frames when it only waits for the others.
bool isWaitingInProgram(const JavaThread& thread) {
  return !thread.isDaemon && thread.top.registers != nullptr;
}

std::string describeWaiter(const JavaThread& thread) {
  return fmt::format("\"{}\":\n{}", nameOf(thread), describeStack(thread));
}

}  // namespace

std::optional<Failure> failureOfException(Ref exception) {
  if (isThreadDeath(exception)) {
    return {};
  }
  const std::string type = exception.klass()->externalName();
  const Ref message = messageOfThrowable.get(exception);
  const std::string location = programFrameOf(exception);
  return Failure{.verdict = Verdict::kException,
                 .identity = type + location,
                 .summary = fmt::format("uncaught exception in thread \"{}\": {}{}", nameOf(currentThread()),
                                        type, message ? ": " + toUtf8(message) : ""),
                 .action = "throws " + type,
                 .location = location};
}

Failure failureOfExit(int status) {
  const std::string summary = fmt::format("exit with status {}", status);
  return {.verdict = Verdict::kExit,
          .identity = summary,
          .summary = summary,
          .action = fmt::format("exits with status {}", status),
          .location = presentLocation()};
}

Failure failureOfRace(const races::Race& race) {
  return {.verdict = Verdict::kRace,
          .identity = summarize(race),
          .summary = summarize(race),
          .action = "races on " + race.variable.name(),
          .location = presentLocation()};
}

std::optional<Failure> findDeadlock(bool monitorsOnly) {
  if (!anyLiveThread([](const JavaThread& thread) { return thread.isDeadlocked; })) {
    return {};
  }
  for (const DeadlockCycle& cycle : findDeadlocks(monitorsOnly)) {
    if (std::ranges::all_of(cycle, &JavaThread::isDeadlocked)) {
      std::string names;
      for (const JavaThread* thread : cycle) {
        names += fmt::format("{}\"{}\"",
                             names.empty()            ? ""
                             : thread == cycle.back() ? " and "
                                                      : ", ",
                             nameOf(*thread));
      }
      return Failure{Verdict::kDeadlock, "deadlock", "deadlock of " + names};
    }
  }
  return {};
}

std::optional<Failure> findStall() {
  if (anyLiveThread(mayRunAgain)) {
    return {};
  }
  if (std::optional<Failure> deadlock = findDeadlock(false)) {
    return deadlock;
  }
  Failure failure{Verdict::kStall, "stall", ""};
  size_t count = 0;
  for (const JavaThread* thread : liveThreads()) {
    if (!isWaitingInProgram(*thread)) {
      continue;
    }
    if (++count == 1) {
      failure.summary = nameOf(*thread);
    }
    if (count <= kMostStalledThreadsShown) {
      failure.details += describeWaiter(*thread);
    }
  }
  failure.summary =
      count <= 1 ? fmt::format("stall: thread \"{}\" waits for ever", failure.summary)
                 : fmt::format("stall: thread \"{}\" and {} more wait for ever", failure.summary, count - 1);
  return failure;
}

std::string describeLikelyStall() {
  std::string waiters;
  size_t count = 0;
  for (const JavaThread* thread : liveThreads()) {
    if (!thread->isDaemon && (thread->state != threads::State::kBlocked || mayRunAgain(*thread))) {
      return "";
    }
    if (isWaitingInProgram(*thread) && ++count <= kMostStalledThreadsShown) {
      waiters += "\n" + describeWaiter(*thread);
      waiters.pop_back();
    }
  }
  return count == 0 ? "" : " while only daemon threads ran, so these may be waiting for ever:" + waiters;
}

}  // namespace nib::exploration
