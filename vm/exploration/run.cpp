#include "vm/exploration/run.h"

#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "threads/hooks.h"
#include "threads/poller.h"
#include "threads/scheduler.h"
#include "vm/exploration/failures.h"
#include "vm/exploration/narrator.h"
#include "vm/exploration/pace.h"
#include "vm/exploration/picker.h"
#include "vm/io/parking.h"
#include "vm/jdk/exit.h"
#include "vm/jdk/service_threads.h"
#include "vm/jdk/uptime.h"
#include "vm/races/intern_table.h"
#include "vm/races/race_report.h"
#include "vm/races/tracked_threads.h"
#include "vm/races/tracker.h"
#include "vm/runtime/identity_hash.h"
#include "vm/threads/deadlocks.h"

namespace nib::exploration {
namespace {

using races::Action;
using threads::kMillisecond;
using threads::kSecond;

// The clocks start somewhere in a span that the seed picks: one for the boot, and a later one for the
// program.
constexpr int64_t kClockSpan = 1000 * kSecond;
constexpr int64_t kWallClockStart = 1'767'225'600 * kSecond;  // 2026-01-01T00:00:00Z

// What counts toward the step limit, beside the steps themselves.
constexpr uint64_t kCostOfComputing = 50;
constexpr uint64_t kCostOfIdling = 20;
constexpr uint64_t kCostOfHopelessSpin = 2000;

constexpr uint32_t kStepsPerShare = 1000;
constexpr uint32_t kReadsOfAWaiter = 32;
constexpr uint32_t kHousekeepingPollsPerShare = 1000;
constexpr uint32_t kIdlesToBreakDeadlock = 1000;
constexpr unsigned kSecondsToWaitForIo = 10;

// A thread may be held up until a timer that is this close, so many times in a run.
constexpr int64_t kLongestDelay = 2 * kMillisecond;
constexpr uint32_t kMostDelays = 2;

class Run final : public races::Stepper, public threads::Chooser {
 public:
  Run(const Plan& plan, OutcomeReceiver receiver)
      : plan_(plan),
        receiver_(receiver),
        picker_(plan.script != nullptr ? makeScriptPicker(*plan.script, ready_, threads_)
                                       : makeRandomPicker(plan, ready_)),
        pace_(plan.pollsAtTrueSpeed) {
    for (const SiteKey key : plan.knowledge.racyKeys) {
      racyKeys_.add({key, 0, 0}, 1);
    }
    running_ = &threadOf(currentThread(), 0);
  }

  bool isKnownRacy(SiteKey key) const { return racyKeys_.find({key, 0, 0}) != 0; }

  void step(const races::Step& step) override {
    SearchedThread& self = *running_;
    self.pending = step;
    self.site = races::places.all[step.place].site;
    ++self.steps;
    const uint32_t cost = step.action == Action::kCompute ? kCostOfComputing : 1;
    charge(cost);
    picker_->noteStep(self, step.isMajor ? countVisit(self.site) : 0);
    const bool isSpinning = self.spin.isSpinningAt(self.site, step.action);
    passTime(self, isSpinning);
    threads::restartSlice();
    if (!ready_.empty()) {
      decideDeferral(self, isSpinning, cost);
      outcome_.figures.hadChoice |= !self.isService && ready_.programThreads() > 0;
      switchTo(picker_->pickThread(&self));
    }
    witnessed(step);
  }

  void polledInHousekeeping() override {
    if (++housekeepingPolls_ % kHousekeepingPollsPerShare == 0) {
      // It may be waiting for a thread that was preempted outside housekeeping.
      ++running_->steps;
      charge(kHousekeepingPollsPerShare * kCostOfComputing / 10);
      threads::advanceVirtualTime(kMillisecond);
      if (!ready_.empty()) {
        running_->deferral = Deferral::kOverdue;
        switchTo(picker_->pickThread(running_));
      }
    }
  }

  bool wakesSpuriously() override {
    const bool wakes = picker_->wants(Event::Kind::kSpuriousWakeUp, *running_);
    if (wakes) {
      record(Event::Kind::kSpuriousWakeUp, 0);
      remark("will wake spuriously");
    }
    return wakes;
  }

  void witnessed(const races::Step& step) override {
    if (isNarrating()) {
      narrator_.noteStep(step);
    }
  }

  void raced(const races::Race& race) override {
    for (const races::PlaceId id : {race.earlier, race.later}) {
      races::Place& place = races::places.all[id];
      if (!std::exchange(place.isRacy, true) && !isKnownRacy(place.raceKey)) {
        racyKeys_.add({place.raceKey, 0, 0}, 1);
        outcome_.newRacyKeys.push_back(place.raceKey);
      }
    }
    if (plan_.failsOnRaces && reportIfNew(race)) {
      fail(failureOfRace(race));
    }
  }

  void threw(Ref uncaughtException) override {
    if (const std::optional<Failure> failure = failureOfException(uncaughtException)) {
      fail(*failure);
    }
  }

  void becameReady(threads::Context& context, uint32_t number) override {
    SearchedThread& thread = threadOf(context, number);
    thread.deferral = Deferral::kNone;
    ready_.add(thread);
  }

  void stopped(threads::Context& context, uint32_t /*number*/) override {
    SearchedThread& self = *std::exchange(running_, nullptr);
    if (context.state == threads::State::kReady) {
      // A timer may have woken it as it blocked.
      self.steps += next_ == nullptr ? 1 : 0;
      if (!self.isReady) {
        ready_.add(self);
      }
    } else {
      ++self.steps;
      self.spin.reset();
      self.readsInARow = 0;
      self.site = 0;
    }
    uint64_t& fingerprint = outcome_.figures.fingerprint;
    fingerprint = threads::Random(fingerprint + (uint64_t{self.number} << 32) + self.steps).next();
    if (isRecording()) {
      outcome_.schedule.turns.push_back({self.number, self.steps});
    }
    if (isNarrating()) {
      narrator_.endTurn(self);
    }
  }

  threads::Context& chooseReady() override {
    if (std::exchange(isAlarmSet_, false)) {
      alarm(0);
    }
    outcome_.figures.hadChoice |= ready_.programThreads() > 1;
    running_ = next_ != nullptr ? std::exchange(next_, nullptr) : &picker_->pickThread(nullptr);
    ready_.remove(*running_);
    housekeepingPolls_ = 0;
    return *running_->context;
  }

  threads::Context& chooseWaiter(bool isForNotify, std::span<threads::Context* const> waiters) override {
    if (waiters.size() == 1 || running_ == nullptr) {
      return *waiters.front();
    }
    std::vector<SearchedThread*> candidates;
    for (const threads::Context* waiter : waiters) {
      candidates.push_back(&threads_[races::numberOfThread(*waiter)]);
    }
    const Event::Kind kind = isForNotify ? Event::Kind::kNotify : Event::Kind::kSuccessor;
    const SearchedThread& chosen = picker_->pickWaiter(kind, *running_, candidates);
    record(kind, chosen.number);
    if (isForNotify && isNarrating()) {
      remark(fmt::format("has notify pick \"{}\" of {} waiters", races::nameOfThread(chosen.number),
                         waiters.size()));
    }
    return *chosen.context;
  }

  void noteIdle() {
    std::optional<Failure> failure = findStall();
    if (!failure && findDeadlock(false)) {
      failure = findDeadlock(/*monitorsOnly=*/++deadlockedIdles_ < kIdlesToBreakDeadlock);
    }
    if (failure) {
      fail(*failure);
      exitVm(kConcurrencyFailureStatus);
    }
    charge(kCostOfIdling);
    if (plan_.records && threads::hasDescriptorWaiters() && !std::exchange(isAlarmSet_, true)) {
      alarm(kSecondsToWaitForIo);
    }
  }

  int finish(int status) {
    if (const std::optional<Failure> deadlock = findDeadlock(false)) {
      fail(*deadlock);
    }
    const bool isBySignal = status == 128 + SIGINT || status == 128 + SIGTERM || status == 128 + SIGHUP;
    const bool isStoppedFromOutside = isBySignal && !plan_.records;
    if (status != 0 && !isStoppedFromOutside) {
      fail(failureOfExit(status));
    }
    outcome_.figures.feltOutside = io::mayHaveAffectedSchedule();
    outcome_.figures.polledThroughSleep = pace_.hasPolledThroughSleep();
    std::erase_if(outcome_.sites, [](SiteVisits known) { return known.site == 0; });
    receiver_(outcome_, /*isFinal=*/true);
    return outcome_.hasFailed() ? kConcurrencyFailureStatus : status;
  }

 private:
  bool isRecording() const { return plan_.records && !outcome_.hasFailed(); }
  bool isNarrating() const { return plan_.narrates && !outcome_.hasFailed(); }

  SearchedThread& threadOf(threads::Context& context, uint32_t number) {
    threads_.resize(std::max<size_t>(threads_.size(), number + 1));
    SearchedThread& thread = threads_[number];
    if (thread.context == nullptr) {
      const Ref object = static_cast<JavaThread&>(context).object;
      thread.context = &context;
      thread.number = number;
      thread.isService = !object || isServiceThread(object);
    }
    return thread;
  }

  void switchTo(SearchedThread& next) {
    if (&next != running_) {
      next_ = &next;
      threads::offerSwitch();
    }
    running_->deferral = Deferral::kNone;
  }

  void charge(uint64_t cost) {
    outcome_.figures.steps += cost;
    if (outcome_.figures.steps > plan_.stepLimit) [[unlikely]] {
      if (!outcome_.hasFailed()) {
        outcome_.figures.verdict = Verdict::kInconclusive;
        outcome_.summary =
            fmt::format("reached the limit of {} steps{}", plan_.stepLimit, describeLikelyStall());
      }
      exitVm(0);
    }
  }

  // A site is worth telling later schedules about once another thread has been ready at it.
  uint32_t countVisit(SiteKey site) {
    uint32_t position = sitePositions_.find({site, 0, 0});
    if (position == 0) {
      outcome_.sites.push_back({0, 0});
      position = outcome_.sites.size();
      sitePositions_.add({site, 0, 0}, position);
    }
    SiteVisits& known = outcome_.sites[position - 1];
    known.site = ready_.empty() ? known.site : site;
    ++outcome_.figures.majorSteps;
    return ++known.visits;
  }

  void passTime(SearchedThread& self, bool isSpinning) {
    const int64_t untilTimer = timeUntilNextTimer();
    if (untilTimer > 0 && untilTimer <= kLongestDelay && delays_ < kMostDelays &&
        picker_->wants(Event::Kind::kDelay, self)) {
      ++delays_;
      record(Event::Kind::kDelay, 0);
      remark("is held up until a timer is due");
      threads::advanceVirtualTime(untilTimer);
      return;
    }
    pace_.passTime(self.pending.action, isSpinning, ready_.size() + 1);
    charge(pace_.isHopeless() ? kCostOfHopelessSpin : 0);
  }

  static void decideDeferral(SearchedThread& self, bool isSpinning, uint32_t cost) {
    const Action action = self.pending.action;
    self.readsInARow = action == Action::kRead || action == Action::kVolatileRead ? self.readsInARow + 1 : 0;
    self.stepsInShare += cost;
    if (self.stepsInShare >= kStepsPerShare) {
      self.deferral = Deferral::kOverdue;
      self.stepsInShare = 0;
    } else if (isSpinning || action == Action::kYield || self.readsInARow >= kReadsOfAWaiter) {
      self.deferral = Deferral::kWaiting;
      self.readsInARow = 0;
      self.lastDeferredAt = self.steps;
    }
  }

  void record(Event::Kind kind, uint32_t other) {
    if (isRecording()) {
      outcome_.schedule.events.push_back({running_->number, running_->steps, kind, other});
    }
  }

  void remark(std::string_view text) {
    if (isNarrating()) {
      narrator_.noteRemark(text);
    }
  }

  // Only the first failure counts. The run goes on, so that its output is whole.
  void fail(const Failure& failure) {
    if (outcome_.hasFailed()) {
      return;
    }
    if (isRecording() && running_ != nullptr) {
      outcome_.schedule.turns.push_back({running_->number, running_->steps + 1});
    }
    if (isNarrating()) {
      outcome_.interleaving =
          narrator_.finish(failure.action.empty() ? nullptr : running_, failure.action, failure.location);
    }
    outcome_.figures.verdict = failure.verdict;
    outcome_.figures.leftScript = picker_->hasLeftScript();
    outcome_.figures.feltOutside = io::mayHaveAffectedSchedule();
    outcome_.identity = failure.identity;
    outcome_.summary = failure.summary;
    outcome_.details = failure.details + pace_.describeHaste();
    receiver_(outcome_, /*isFinal=*/false);
  }

  const Plan& plan_;
  OutcomeReceiver receiver_;
  Outcome outcome_;
  std::deque<SearchedThread> threads_;  // by number
  ReadyThreads ready_;
  std::unique_ptr<Picker> picker_;
  Narrator narrator_;
  SearchedThread* running_ = nullptr;
  SearchedThread* next_ = nullptr;  // picked at a step
  races::InternTable racyKeys_;
  races::InternTable sitePositions_;  // in outcome_.sites, from 1
  Pace pace_;
  uint32_t housekeepingPolls_ = 0;
  uint32_t deadlockedIdles_ = 0;
  uint32_t delays_ = 0;
  bool isAlarmSet_ = false;
};

constinit Run* theRun = nullptr;

}  // namespace

void seedBoot(uint64_t seed) {
  threads::Random random(seed);
  const auto start = static_cast<int64_t>(kClockSpan + random.next() % kClockSpan);
  threads::useVirtualTime(start, kWallClockStart + start);
  threads::makePollsFree(true);
  threads::seedEntropy(random.next());
}

void startRun(const Plan& plan, OutcomeReceiver receiver) {
  threads::Random random(plan.seed ^ 0x72756e);
  const auto start = static_cast<int64_t>(3 * kClockSpan + random.next() % kClockSpan);
  threads::advanceVirtualTime(std::max<int64_t>(start - threads::schedulerTime(), 0));
  runStartTime = threads::monotonicTime();
  threads::makePollsFree(false);
  threads::seedEntropy(random.next());
  identityHashGenerator() = threads::Random(random.next());

  theRun = new Run(plan, receiver);
  races::tracking = {.stepper = theRun, .stepsAtAnyAccess = plan.stepsAtAnyAccess};
  races::places.isKnownRacy = [](SiteKey key) { return theRun->isKnownRacy(key); };
  races::onRace = [](const races::Race& race) { theRun->raced(race); };
  races::startTracking();

  threads::Settings settings = threads::settings();
  settings.quantum = currentThread().turnLeft = INT32_MAX;
  settings.onIdle = [] { theRun->noteIdle(); };
  threads::configure(settings);
  threads::useChooser(*theRun);
  threads::restartSlice();
}

int finishRun(int status) { return theRun != nullptr ? theRun->finish(status) : status; }

}  // namespace nib::exploration
