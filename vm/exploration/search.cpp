#include "vm/exploration/search.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstring>
#include <map>
#include <unordered_set>

#include "threads/clock.h"
#include "vm/exploration/cheap_forks.h"
#include "vm/exploration/descriptors.h"
#include "vm/exploration/knowledge.h"
#include "vm/exploration/pace.h"
#include "vm/exploration/recording.h"
#include "vm/exploration/report.h"
#include "vm/exploration/sandbox.h"
#include "vm/exploration/shrinking.h"
#include "vm/exploration/warm_up.h"
#include "vm/support/fatal.h"
#include "vm/support/files.h"
#include "vm/support/machine.h"
#include "vm/threads/deadlocks.h"

namespace nib::exploration {
namespace {

constexpr int64_t kProgressPeriod = 100 * threads::kMillisecond;

// One schedule in so many switches at plain accesses that are not known to race. A prime, so that it falls to
// each strategy in turn.
constexpr uint64_t kPeriodOfAnyAccess = 7;

struct Order {
  uint64_t index;
  KnowledgeBase::Version version;
};

struct Worker {
  Sandbox sandbox;
  pid_t process = 0;
  int socket = -1;
  std::optional<uint64_t> index;  // of the schedule that it is running
};

bool writeWholeFile(const std::string& path, std::string_view text) {
  std::FILE* file = std::fopen(path.c_str(), "we");
  const bool isWritten = file != nullptr && std::fwrite(text.data(), 1, text.size(), file) == text.size();
  return file != nullptr && std::fclose(file) == 0 && isWritten;
}

// Beside the JSON if there is one, or else in the working directory, or else among the temporary files.
std::string saveRecording(const Recording& recording) {
  const std::string text = formatRecording(recording);
  const std::string json = realPath(options().exploreJson);
  for (const std::string& folder :
       {isRegularFile(json) ? parentDirectory(json) : std::string("."), temporaryDirectory()}) {
    const std::string path = fmt::format("{}/nib-{:08x}.schedule", folder, races::hashText(text) >> 32);
    if (writeWholeFile(path, text)) {
      return realPath(path);
    }
  }
  fmt::print(stderr, "nib: cannot save the schedule: {}\n", std::strerror(errno));
  return "";
}

// Every method that returns a bool gives true in a schedule's fork, which has to unwind to the program.
class Search {
 public:
  explicit Search(const Plan& first) : first_(first) { result_.firstSeed = first.seed; }

  bool run() {
    if (runFirst() || (!failed_ && total_ > 1 && runInWorkers())) {
      return true;
    }
    result_.seconds = static_cast<double>(threads::realTime() - start_) / threads::kSecond;
    return failed_ && investigate();
  }

  [[noreturn]] void reportAndExit() const {
    showProgress("");
    std::fputs(describeResult(result_).c_str(), stderr);
    const std::string& json = options().exploreJson;
    const bool isWritten = json.empty() || writeWholeFile(json, resultAsJson(result_));
    if (!isWritten) {
      fmt::print(stderr, "nib: cannot write {}: {}\n", json, std::strerror(errno));
    }
    _exit(failed_ ? kConcurrencyFailureStatus : isWritten ? 0 : 1);
  }

 private:
  Job jobFor(Order order) const {
    Job job{.plan = first_,
            .wantsSites = KnowledgeBase::samplesSites(order.index),
            .wantsWarmUp = order.index == 0};
    job.plan.seed += order.index;
    job.plan.knowledge = knowledge_.contentsOf(order.version);
    job.plan.stepsAtAnyAccess = order.index % kPeriodOfAnyAccess == 0;
    job.plan.records = true;
    if (order.version.pollsThroughSleeps) {
      job.plan.pollsAtTrueSpeed = std::min(first_.pollsAtTrueSpeed, kPollsWhenHasty);
    }
    return job;
  }

  bool runFirst() {
    job_ = jobFor({0, {}});
    if (sandbox_.enter(job_)) {
      return true;
    }
    Outcome outcome = sandbox_.outcome();
    warmUpList_ = std::move(outcome.warmUp);
    versions_[0] = {};
    accept(0, std::move(outcome));
    return false;
  }

  bool runInWorkers() {
    warmUp(warmUpList_);
    noteOpenFiles();
    workers_.resize(std::min(options().jobs.value_or(usableProcessors()), total_ - 1));
    prepareForManyForks();
    for (Worker& worker : workers_) {
      if (startWorker(worker)) {
        return true;
      }
    }
    while (!failed_ && result_.schedules < total_) {
      handOutOrders();
      collectOutcomes();
    }
    for (const Worker& worker : workers_) {
      kill(worker.process, SIGKILL);
      waitpid(worker.process, nullptr, 0);
    }
    return false;
  }

  bool startWorker(Worker& worker) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) {
      fatal("cannot start a job: {}; try fewer --jobs", std::strerror(errno));
    }
    worker.process = forkDependent();
    const bool isWorker = worker.process == 0;
    worker.socket = ends[isWorker ? 1 : 0];
    close(ends[isWorker ? 0 : 1]);
    if (!isWorker) {
      return false;
    }
    for (Order order{}; read(worker.socket, &order, sizeof order) == sizeof order;) {
      job_ = jobFor(order);
      if (worker.sandbox.enter(job_)) {
        return true;
      }
      std::ignore = write(worker.socket, "", 1);
    }
    _exit(0);
  }

  void handOutOrders() {
    for (Worker& worker : workers_) {
      if (!worker.index && nextIndex_ < lastUseful_ &&
          KnowledgeBase::prerequisitesOf(nextIndex_) <= knowledge_.mergedCount()) {
        const Order order{nextIndex_, knowledge_.versionFor(nextIndex_)};
        ++nextIndex_;
        versions_[order.index] = order.version;
        worker.index = order.index;
        std::ignore = write(worker.socket, &order, sizeof order);
      }
    }
  }

  void collectOutcomes() {
    std::vector<pollfd> requests;
    for (const Worker& worker : workers_) {
      requests.push_back({worker.socket, POLLIN, 0});
    }
    poll(requests.data(), requests.size(), kProgressPeriod / threads::kMillisecond);
    for (size_t position = 0; position < workers_.size(); ++position) {
      Worker& worker = workers_[position];
      if (char done = 0; requests[position].revents != 0) {
        if (read(worker.socket, &done, 1) != 1 || !worker.index) {
          fatal("a job of the search has ended unexpectedly");
        }
        accept(*std::exchange(worker.index, {}), worker.sandbox.outcome());
      }
    }
    if (const int64_t now = threads::realTime(); now - lastProgress_ >= kProgressPeriod) {
      lastProgress_ = now;
      showProgress(fmt::format(
          "nib: {} of {} schedules, {} different, {:.0f} a second", result_.schedules, total_,
          result_.different,
          static_cast<double>(result_.schedules) * threads::kSecond / static_cast<double>(now - start_)));
    }
  }

  // Outcomes count in the order of their schedules, so the failure reported is always the first.
  void accept(uint64_t index, Outcome outcome) {
    lastUseful_ = outcome.hasFailed() ? std::min(lastUseful_, index) : lastUseful_;
    unmerged_[index] = std::move(outcome);
    while (!failed_ && unmerged_.contains(result_.schedules)) {
      const uint64_t next = result_.schedules++;
      Outcome merged = std::move(unmerged_.extract(next).mapped());
      const KnowledgeBase::Version version = versions_.extract(next).mapped();
      knowledge_.merge(merged);
      fingerprints_.insert(merged.figures.fingerprint);
      result_.different = fingerprints_.size();
      result_.hadChoice |= merged.figures.hadChoice;
      result_.feltOutside |= merged.figures.feltOutside;
      if (merged.figures.verdict == Verdict::kInconclusive && result_.inconclusive++ == 0) {
        result_.firstInconclusive = fmt::format("the first (seed {}) {}", first_.seed + next, merged.summary);
      }
      if (merged.hasFailed()) {
        job_ = jobFor({next, version});
        failed_ = std::move(merged);
      }
    }
  }

  // Shrinks the failure, and runs it once more exactly as a replay will.
  bool investigate() {
    showProgress(fmt::format("nib: schedule {} failed; shrinking it", result_.schedules));
    const Plan plan = job_.plan;
    const bool hasSchedule = failed_->figures.verdict != Verdict::kCrash;
    const std::optional<Schedule> shrunk = hasSchedule ? shrink(*failed_, plan, sandbox_) : Schedule();
    if (!shrunk) {
      return true;
    }
    recording_ = {.program = options().target,
                  .failure = failed_->summary,
                  .bootSeed = first_.seed,
                  .seed = plan.seed,
                  .stepLimit = plan.stepLimit,
                  .pollsAtTrueSpeed = plan.pollsAtTrueSpeed,
                  .stepsAtAnyAccess = plan.stepsAtAnyAccess,
                  .failsOnRaces = plan.failsOnRaces,
                  .usesInput = failed_->figures.usedInput,
                  .checksums = failed_->checksums,
                  .racyKeys = {plan.knowledge.racyKeys.begin(), plan.knowledge.racyKeys.end()},
                  .schedule = *shrunk,
                  .warmUp = warmUpList_};
    job_ = {recording_.plan()};
    job_.plan.records = job_.plan.narrates = true;
    if (sandbox_.enter(job_)) {
      return true;
    }
    Outcome again = sandbox_.outcome();
    const bool repeats = again.hasFailed() && again.identity == failed_->identity;
    if (repeats) {
      recording_.failure = again.summary;
      recording_.usesInput |= again.figures.usedInput;
    }
    result_.finding = {.seed = plan.seed,
                       .outcome = repeats ? std::move(again) : *failed_,
                       .switchesAtFirst = failed_->schedule.switchCount(),
                       .repeats = repeats,
                       .schedulePath = saveRecording(recording_)};
    return false;
  }

  void showProgress(const std::string& line) const {
    if (isOnTerminal_) {
      fmt::print(stderr, "\r\033[K{}", line);
    }
  }

  const Plan first_;
  const uint64_t total_ = *options().explore;
  const bool isOnTerminal_ = isatty(STDERR_FILENO) != 0;
  const int64_t start_ = threads::realTime();
  int64_t lastProgress_ = start_;

  Sandbox sandbox_;
  Job job_;
  std::vector<Worker> workers_;
  std::vector<std::string> warmUpList_;
  KnowledgeBase knowledge_;

  uint64_t nextIndex_ = 1;
  uint64_t lastUseful_ = total_;  // no schedule from this one on can matter
  std::map<uint64_t, KnowledgeBase::Version> versions_;
  std::map<uint64_t, Outcome> unmerged_;
  std::unordered_set<uint64_t> fingerprints_;

  std::optional<Outcome> failed_;
  Recording recording_;
  SearchResult result_;
};

constinit Search* theSearch = nullptr;

}  // namespace

void search(const Plan& plan) {
  // No Java runs in this process any more, so the VM's handlers would never act.
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM}) {
    if (std::signal(signal, SIG_DFL) == SIG_IGN) {
      std::signal(signal, SIG_IGN);
    }
  }
  std::signal(SIGCHLD, SIG_DFL);
  std::fflush(nullptr);
  bufferStandardInput();
  noteOpenFiles();
  theSearch = new Search(plan);
  if (!theSearch->run()) {
    theSearch->reportAndExit();
  }
}

}  // namespace nib::exploration
