#include "vm/reports/session.h"

#include <array>
#include <cstdio>
#include <optional>

#include "monitors/counters.h"
#include "threads/clock.h"
#include "threads/hooks.h"
#include "vm/classes/loader.h"
#include "vm/heap/census.h"
#include "vm/jdk/exit.h"
#include "vm/reports/formats.h"
#include "vm/reports/lock_watcher.h"
#include "vm/reports/output_file.h"
#include "vm/reports/thread_watcher.h"
#include "vm/reports/trace.h"
#include "vm/support/fatal.h"
#include "vm/threads/life_cycle.h"

namespace nib::reports {
namespace {

constinit OutputFile jsonFile{"--stats-json"};
constinit OutputFile htmlFile{"--stats-html"};
constinit OutputFile traceFile{"--trace"};
constexpr std::array kOutputFiles{&jsonFile, &htmlFile, &traceFile};

std::string describeProgram(const Options& asked) {
  std::string text = asked.target;
  for (const std::string& argument : asked.arguments) {
    text += " " + argument;
  }
  return text;
}

class Session final : private SpanListener {
 public:
  Session() {
    if (traceFile.isWanted()) {
      trace_.emplace(traceFile, labels_, describeProgram(options()));
    }
    heap::census.start();
    monitors::startCounting(&locks_);
    threads::addObserver(threads_);
    threads_.adoptLiveThreads();
  }

  void noteThreadEnding() { threads_.fixName(); }

  void writeReports(int status) {
    const Statistics statistics = gather(status);
    if (options().stats) {
      std::fputs(statisticsAsText(statistics).c_str(), stderr);
    }
    if (jsonFile.isWanted()) {
      jsonFile.write(statisticsAsJson(statistics));
    }
    if (htmlFile.isWanted()) {
      htmlFile.write(statisticsAsHtml(statistics));
    }
    if (trace_) {
      trace_->finish();
    }
  }

 private:
  Statistics gather(int status) {
    constexpr std::array kSchemes{"table", "thin", "elide"};
    const int64_t duration = threads_.finish();
    const uint64_t mirrors = allClasses().size() - classesAtStart_;
    return {.program = describeProgram(options()),
            .scheme = kSchemes.at(static_cast<size_t>(options().monitors)),
            .isTimeVirtual = threads::isTimeVirtual(),
            .exitStatus = status,
            .duration = duration,
            .objectsAllocated = heap::census.objects() + mirrors,
            .counters = monitors::counters(),
            .labels = labels_,
            .locks = locks_.profile(),
            .threads = threads_.ledger()};
  }

  void spanEnded(const ThreadRecord& thread, const Span& span) override {
    locks_.noteSpan(span);
    if (trace_) {
      trace_->addSpan(thread, span);
    }
  }

  void threadNamed(const ThreadRecord& thread) override {
    if (trace_) {
      trace_->nameThread(thread);
    }
  }

  size_t classesAtStart_ = allClasses().size();
  Labels labels_;
  ThreadWatcher threads_{
      labels_,
      *this,
      {.keepsTimelines = htmlFile.isWanted(), .explainsWaits = htmlFile.isWanted() || traceFile.isWanted()}};
  LockWatcher locks_{labels_, threads_};
  std::optional<Trace> trace_;
};

constinit Session* theSession = nullptr;

int finishReports(int status) {
  theSession->writeReports(status);
  for (const OutputFile* file : kOutputFiles) {
    if (const Problem problem = file->failure()) {
      fmt::print(stderr, "nib: {}\n", problem.message);
      status = status == 0 ? 1 : status;
    }
  }
  return status;
}

}  // namespace

Problem configure(const Options& asked) {
  jsonFile.choose(asked.statsJson);
  htmlFile.choose(asked.statsHtml);
  traceFile.choose(asked.trace);
  return OutputFile::check(kOutputFiles);
}

void beginProgram() {
  if (!options().wantsReports()) {
    return;
  }
  for (OutputFile* file : kOutputFiles) {
    if (const Problem problem = file->begin()) {
      fatal("{}", problem.message);
    }
  }
  theSession = new Session;
  onThreadEnding = [] { theSession->noteThreadEnding(); };
  atExit(finishReports);
}

}  // namespace nib::reports
