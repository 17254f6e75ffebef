#include "vm/exploration/session.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "vm/classes/loader.h"
#include "vm/exploration/cheap_forks.h"
#include "vm/exploration/class_checksums.h"
#include "vm/exploration/descriptors.h"
#include "vm/exploration/pace.h"
#include "vm/exploration/recording.h"
#include "vm/exploration/report.h"
#include "vm/exploration/run.h"
#include "vm/exploration/search.h"
#include "vm/exploration/warm_up.h"
#include "vm/heap/heap.h"
#include "vm/io/descriptors.h"
#include "vm/jdk/exit.h"
#include "vm/races/race_report.h"
#include "vm/races/tracker.h"
#include "vm/runtime/exceptions.h"
#include "vm/threads/deadlocks.h"

namespace nib::exploration {
namespace {

constexpr uint64_t kDefaultSeed = 1;
constexpr uint64_t kDefaultStepLimit = 10'000'000;

constinit Plan sessionPlan;
Recording replayed;

bool isScheduled(const Options& asked) { return asked.seed || asked.explore || !asked.replay.empty(); }

Problem checkCombination(const Options& asked) {
  if (!asked.replay.empty() && (asked.seed || asked.explore)) {
    return {"--replay cannot be combined with --seed or --explore: the file fixes the schedule"};
  }
  if (!asked.explore && (!asked.exploreJson.empty() || asked.jobs)) {
    return {fmt::format("{} needs --explore=N", asked.jobs ? "--jobs" : "--explore-json")};
  }
  if (!isScheduled(asked) &&
      (asked.spuriousWakeUps || asked.maxSteps || asked.strategy != Options::Strategy::kMixed)) {
    return {"--strategy, --max-steps and --spurious-wakeups need --explore=N or --seed=N"};
  }
  if (asked.explore && asked.wantsReports()) {
    return {
        "--stats and --trace describe one run: use them with --seed, or with the --replay that --explore "
        "prints"};
  }
  if (!asked.exploreJson.empty()) {
    const int fd = open(asked.exploreJson.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (fd < 0) {
      return {fmt::format("cannot write {}: {}", asked.exploreJson, std::strerror(errno))};
    }
    close(fd);
  }
  return {};
}

std::string describeReplay(const Outcome& outcome) {
  const char* cause = hasAnyClassChanged() ? "the classes have changed"
                                           : "the program, its input, nib or the JDK has changed";
  if (!outcome.hasFailed()) {
    return fmt::format(
        "nib: the recorded failure did not happen, because {}; run --explore again\nnib: it was: {}\n", cause,
        replayed.failure);
  }
  std::string text = fmt::format("nib: the replay failed: {}\nInterleaving:\n{}", describeFailure(outcome),
                                 describeInterleaving(outcome.interleaving));
  return outcome.figures.leftScript
             ? text + fmt::format("nib: warning: the run left the recorded schedule, because {}\n", cause)
             : text;
}

void printOutcome(Outcome& outcome, bool isFinal) {
  if (!isFinal) {
    return;
  }
  std::string text;
  if (outcome.figures.verdict == Verdict::kInconclusive) {
    text = fmt::format("nib: inconclusive: the schedule {}\n", outcome.summary);
  }
  if (!options().replay.empty()) {
    text += describeReplay(outcome);
  } else if (outcome.hasFailed()) {
    text +=
        fmt::format("nib: the schedule of --seed={} failed: {}", sessionPlan.seed, describeFailure(outcome));
  }
  text += outcome.figures.feltOutside ? kOutsideTimingNote : "";
  std::fputs(text.c_str(), stderr);
}

int finishRaces(int status) {
  const size_t count = races::printedRaceCount();
  if (count == 0) {
    return status;
  }
  fmt::print(stderr, "nib: found {} data race{}\n", count, count == 1 ? "" : "s");
  return kConcurrencyFailureStatus;
}

// The boot allocates a little more or less with another working directory, environment or terminal. That must
// not move the program's collections.
void padEden() {
  constexpr size_t kBoundary = 256 * kKiB;
  const uintptr_t data = heap::nursery.top + kArrayDataOffset;
  if (heap::newArray(primitiveArrayClass('B'), static_cast<int32_t>(roundUp(data, kBoundary) - data))
          .failed()) {
    catchException();
  }
}

void startProgram(const Class& mainClass) {
  const Options& asked = options();
  races::prepareTracking(isScheduled(asked));
  if (!isScheduled(asked)) {
    races::onRace = [](const races::Race& race) { races::reportIfNew(race); };
    races::startTracking();
    return;
  }
  // A slow reader of the output holds up the whole VM, and so has no say in the schedule.
  io::adopt(STDOUT_FILENO, io::Kind::kFile);
  io::adopt(STDERR_FILENO, io::Kind::kFile);
  padEden();
  markColdState(mainClass);
  if (asked.explore) {
    search(sessionPlan);
    return;
  }
  if (replayed.usesInput) {
    bufferStandardInput();
  }
  if (!replayed.warmUp.empty()) {
    warmUp(replayed.warmUp);
  }
  startRun(sessionPlan, printOutcome);
}

}  // namespace

Problem configure(Options& asked) {
  if (Problem problem = checkCombination(asked)) {
    return problem;
  }
  if (!isScheduled(asked)) {
    if (asked.races) {
      atExit(finishRaces);
    }
    return {};
  }
  if (asked.replay.empty()) {
    const uint64_t stepLimit = asked.maxSteps.value_or(asked.explore ? kDefaultStepLimit : UINT64_MAX);
    sessionPlan = {.seed = asked.seed.value_or(kDefaultSeed),
                   .stepLimit = stepLimit,
                   .pollsAtTrueSpeed = std::min(kPollsWhenPatient, stepLimit / 2),
                   .knowledge = {},
                   .failsOnRaces = asked.races,
                   .strategy = asked.strategy,
                   .allowsSpuriousWakeUps = asked.spuriousWakeUps};
    seedBoot(sessionPlan.seed);
  } else {
    if (Problem problem = readRecording(asked.replay, replayed)) {
      return problem;
    }
    if (replayed.program != asked.target) {
      fmt::print(stderr, "nib: warning: the schedule was recorded for {}\n", replayed.program);
    }
    sessionPlan = replayed.plan();
    sessionPlan.narrates = true;
    sessionPlan.failsOnRaces |= asked.races;
    sessionPlan.stepLimit = asked.maxSteps.value_or(replayed.stepLimit);
    seedBoot(replayed.bootSeed);
    startComparingChecksums(replayed.checksums);
  }
  if (asked.explore) {
    avoidHugePages();
    startTakingChecksums();
  }
  atExit(finishRun);
  return {};
}

void beginProgram(const Class& mainClass) {
  if (isScheduled(options()) || options().races) {
    startProgram(mainClass);
  }
}

}  // namespace nib::exploration
