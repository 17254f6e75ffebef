#include "vm/threads/thread_dump.h"

#include <fmt/core.h>

#include <array>
#include <cstdio>
#include <ctime>

#include "threads/clock.h"
#include "vm/classes/modules.h"
#include "vm/jdk/service_threads.h"
#include "vm/runtime/backtrace.h"
#include "vm/runtime/known.h"
#include "vm/runtime/strings.h"
#include "vm/threads/held_monitors.h"
#include "vm/threads/thread_object.h"

namespace nib {
namespace {

std::string typeOfLock(Ref object) {
  const std::string type = object.klass()->externalName();
  return object.klass() == known::classClass.get() ? type + " for " + classOfMirror(object)->externalName()
                                                   : type;
}

std::string lockLine(std::string_view relation, Ref object) {
  return fmt::format("\t- {} <{:#018x}> (a {})\n", relation, object.address(), typeOfLock(object));
}

std::string frameLine(const Method* method, uint32_t bytecodeOffset) {
  std::string place;
  if (const Module* module = method->owner->module(); module->isNamed()) {
    place = fmt::format("{}{}{}/", module->name.view(), module->version ? "@" : "",
                        module->version ? module->version.view() : "");
  }
  const std::string_view file = method->owner->sourceFile();
  if (method->flags.isNative()) {
    place += "Native Method";
  } else if (const int32_t line = method->lineAt(bytecodeOffset); !file.empty() && line >= 0) {
    place += fmt::format("{}:{}", file, line);
  } else {
    place += file.empty() ? "Unknown Source" : file;
  }
  return fmt::format("\tat {}.{}({})\n", method->owner->externalName(), method->name.view(), place);
}

std::string awaitedLockLine(const JavaThread& thread) {
  const AwaitedLock lock = awaitedLockOf(thread);
  if (!lock.object) {
    return "";
  }
  if (!lock.isMonitor) {
    return lockLine("parking to wait for ", lock.object);
  }
  if (thread.activity != JavaThread::Activity::kWaiting) {
    return lockLine("waiting to lock", lock.object);
  }
  return lockLine(thread.isEntering ? "waiting to re-lock in wait()" : "waiting on", lock.object);
}

struct StateText {
  std::string_view summary;
  std::string state;
};

StateText describeState(const JavaThread* thread) {
  if (thread == nullptr) {
    return {"waiting on condition", "WAITING"};
  }
  const bool isInWait = thread->activity == JavaThread::Activity::kWaiting;
  if (thread->isEntering) {
    return {isInWait ? "in Object.wait()" : "waiting for monitor entry", "BLOCKED (on object monitor)"};
  }
  const std::string waiting = thread->hasDeadline ? "TIMED_WAITING" : "WAITING";
  switch (thread->activity) {
    case JavaThread::Activity::kWaiting:
      return {"in Object.wait()", waiting + " (on object monitor)"};
    case JavaThread::Activity::kSleeping:
      return {"waiting on condition", waiting + " (sleeping)"};
    case JavaThread::Activity::kParked:
      return {"waiting on condition", waiting + " (parking)"};
    case JavaThread::Activity::kInVm:
      return {"waiting on condition", "RUNNABLE"};
    default:
      return {"runnable", "RUNNABLE"};
  }
}

// The priority that the scheduler uses stands where HotSpot has the operating system's.
std::string describeThread(Ref object) {
  const JavaThread* thread = javaThreadOf(object);
  const StateText text = describeState(thread);
  const int32_t priority = thread_fields::priority.get(object);
  return fmt::format(
      "\"{}\" #{} {}prio={} os_prio={} tid={:#018x} nid={:#x} {}\n   java.lang.Thread.State: {}\n{}\n",
      toUtf8(thread_fields::name.get(object)), thread_fields::id.get(object),
      thread_fields::daemon.get(object) ? "daemon " : "", priority,
      thread != nullptr ? thread->priority : priority, thread_fields::id.get(object),
      thread != nullptr ? thread->index : 0, text.summary, text.state,
      thread != nullptr ? describeStack(*thread) : "");
}

std::string describeWant(const JavaThread& thread) {
  const AwaitedLock lock = neededLockOf(thread);
  const uintptr_t address = lock.object.address();
  const std::string type = typeOfLock(lock.object);
  const std::string want =
      lock.isMonitor ? fmt::format("to lock monitor {0:#018x} (object {0:#018x}, a {1})", address, type)
                     : fmt::format("for ownable synchronizer {:#018x}, (a {})", address, type);
  return fmt::format("\"{}\":\n  waiting {},\n  which is held by \"{}\"\n\n", nameOf(thread), want,
                     nameOf(*lock.owner));
}

std::string presentDate() {
  const time_t seconds = threads::wallTime() / threads::kSecond;
  tm fields{};
  std::array<char, sizeof "-2147483648-12-31 23:59:59"> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%F %T", localtime_r(&seconds, &fields))};
}

}  // namespace

std::string describeStack(const JavaThread& thread) {
  std::string text;
  size_t depth = 0;
  for (StackWalker frame(thread); depth < kDeepestBacktrace && frame.next();) {
    if (frame.method()->isHidden) {
      continue;
    }
    text += frameLine(frame.method(), frame.bytecodeOffset());
    text += depth++ == 0 ? awaitedLockLine(thread) : "";
    for (const Ref object : monitorsEnteredBy(frame, thread)) {
      text += lockLine("locked", object);
    }
  }
  return text;
}

std::string describeDeadlocks(std::span<const DeadlockCycle> cycles) {
  std::string text;
  for (const DeadlockCycle& cycle : cycles) {
    text += "Found one Java-level deadlock:\n=============================\n";
    for (const JavaThread* thread : cycle) {
      text += describeWant(*thread);
    }
    text += "Java stack information for the threads listed above:\n";
    text += "===================================================\n";
    for (const JavaThread* thread : cycle) {
      text += fmt::format("\"{}\":\n{}", nameOf(*thread), describeStack(*thread));
    }
    text += '\n';
  }
  return cycles.empty()
             ? ""
             : text + fmt::format("Found {} deadlock{}.\n\n", cycles.size(), cycles.size() > 1 ? "s" : "");
}

void printThreadDump() {
  std::fputs(fmt::format("{}\nFull thread dump nib (interpreted mode):\n\n", presentDate()).c_str(), stderr);
  for (const JavaThread* thread : liveThreads()) {
    std::fputs(describeThread(thread->object).c_str(), stderr);
  }
  for (const Root& deferred : deferredServiceThreads()) {
    if (deferred.get()) {
      std::fputs(describeThread(deferred.get()).c_str(), stderr);
    }
  }
  std::fputs(describeDeadlocks(findDeadlocks(/*monitorsOnly=*/false)).c_str(), stderr);
}

}  // namespace nib
