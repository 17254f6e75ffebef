// The random strategies. Each schedule also draws its own parameters, since no one setting suits all bugs.
#include <array>

#include "threads/clock.h"
#include "vm/exploration/picker.h"

namespace nib::exploration {
namespace {

using races::Action;

bool isReading(Action action) { return action == Action::kRead || action == Action::kVolatileRead; }

class RandomPicker : public Picker {
 public:
  RandomPicker(const Plan& plan, ReadyThreads& ready)
      : knowledge_(plan.knowledge), ready_(ready), random_(threads::Random(~plan.seed).next()) {
    takesMajorStepsOnly_ = !oneIn(3);
    oddsOfDelay_ = oneIn(3) ? anyOf({2, 8, 32}) : 0;
    oddsOfSpuriousWakeUp_ = plan.allowsSpuriousWakeUps ? anyOf({2, 4, 16}) : 0;
    oddsOfIgnoringYield_ = anyOf({0, 2});
    sharesPerTurn_ = anyOf({1, 8, 64, 64});
    isSettingUp_ = oneIn(3);
    readRunsPerTurn_ = anyOf({0, 1024});
  }

  SearchedThread& pickThread(SearchedThread* self) final {
    if (self != nullptr && overrulesDeferral(*self)) {
      self->deferral = Deferral::kNone;
    }
    SearchedThread* incumbent = self != nullptr && self->deferral == Deferral::kNone ? self : nullptr;
    isSettingUp_ &= incumbent != nullptr;
    if (incumbent != nullptr) {
      // Long runs have to end, so they switch less and less.
      if (isSettingUp_ || !counts(*self) || !oneIn(1 + switches_ / kSwitchesAtFullRate)) {
        return *self;
      }
      maybeRetryDeferred(*self);
    }
    if (ready_.eager().empty()) {
      return incumbent != nullptr ? *incumbent : *ready_.longestDeferred();
    }
    SearchedThread& chosen = choose(ready_.eager(), incumbent);
    switches_ += &chosen != self ? 1 : 0;
    return chosen;
  }

  SearchedThread& pickWaiter(Event::Kind kind, SearchedThread& /*self*/, Threads waiters) final {
    return kind == Event::Kind::kSuccessor ? chooseSuccessor(waiters) : *waiters[below(waiters.size())];
  }

  bool wants(Event::Kind kind, SearchedThread& self) final {
    if (kind == Event::Kind::kSpuriousWakeUp) {
      return oneIn(oddsOfSpuriousWakeUp_);
    }
    return self.pending.isMajor && oneIn(oddsOfDelay_);
  }

 protected:
  // `incumbent` is the running thread if it may go on, and is not among the others.
  virtual SearchedThread& choose(Threads others, SearchedThread* incumbent) = 0;
  virtual SearchedThread& chooseSuccessor(Threads waiters) { return *waiters[below(waiters.size())]; }

  // Whether this schedule may switch at the thread's step.
  bool counts(const SearchedThread& thread) const { return thread.pending.isMajor || !takesMajorStepsOnly_; }
  bool takesMinorSteps() const { return !takesMajorStepsOnly_; }

  uint64_t below(uint64_t bound) { return random_.next() % bound; }
  bool oneIn(uint64_t odds) { return odds == 1 || (odds != 0 && below(odds) == 0); }
  uint32_t anyOf(std::initializer_list<uint32_t> values) { return std::data(values)[below(values.size())]; }
  uint64_t randomPriority() { return random_.next() | uint64_t{1} << 63; }

  const Knowledge& knowledge() const { return knowledge_; }
  Threads eagerThreads() const { return ready_.eager(); }

  // A number of major steps from 1 up to about that of a run.
  uint64_t randomMajorStep() {
    return 1 + below(knowledge_.majorSteps != 0 ? knowledge_.majorSteps : uint64_t{8} << below(6));
  }

  template <class Rank>
  static SearchedThread& highest(Threads others, SearchedThread* incumbent, Rank rank) {
    SearchedThread* best = incumbent != nullptr ? incumbent : others.front();
    auto bestRank = rank(*best);
    for (SearchedThread* other : others) {
      if (const auto otherRank = rank(*other); otherRank > bestRank) {
        best = other;
        bestRank = otherRank;
      }
    }
    return *best;
  }

 private:
  static constexpr uint32_t kSwitchesAtFullRate = 20'000;
  static constexpr uint32_t kStepsAfterDeferral = 32;

  // A window that one thread has opened has to stay open while another works its way toward it.
  bool overrulesDeferral(const SearchedThread& self) {
    if (self.deferral == Deferral::kOverdue) {
      return ++sharesUsed_ % sharesPerTurn_ != 0;
    }
    if (self.deferral != Deferral::kWaiting) {
      return false;
    }
    if (self.pending.action == Action::kYield) {
      return oneIn(oddsOfIgnoringYield_);
    }
    return !self.spin.isSpinning() && allowsMoreReads();
  }

  // Many reads in a row may be a wait or a walk through a structure. Each wait halves the patience, so all of
  // them together waste little.
  bool allowsMoreReads() {
    if (++readRuns_ < readRunsPerTurn_) {
      return true;
    }
    readRuns_ = 0;
    readRunsPerTurn_ /= 2;
    return false;
  }

  // A thread that has lately been deferred is likely to be waiting too, and two such must not keep each other
  // going.
  void maybeRetryDeferred(const SearchedThread& self) {
    SearchedThread* deferred = ready_.longestDeferred();
    const bool isSuspect = self.lastDeferredAt != 0 && self.steps - self.lastDeferredAt < kStepsAfterDeferral;
    if (deferred != nullptr && deferred->deferral == Deferral::kWaiting && oneIn(isSuspect ? 16 : 3)) {
      ready_.remove(*deferred);
      ready_.add(*deferred);
    }
  }

  Knowledge knowledge_;
  ReadyThreads& ready_;
  threads::Random random_;
  bool takesMajorStepsOnly_;
  uint32_t oddsOfDelay_;
  uint32_t oddsOfSpuriousWakeUp_;
  uint32_t oddsOfIgnoringYield_;
  uint32_t sharesPerTurn_;
  uint32_t sharesUsed_ = 0;
  uint32_t readRunsPerTurn_;
  uint32_t readRuns_ = 0;
  uint32_t switches_ = 0;

  // The main thread goes on until it first waits, so that the threads it starts set out together.
  bool isSettingUp_;
};

// Any thread may run next, with turns of one step on average or of many.
class RandomWalk final : public RandomPicker {
 public:
  using RandomPicker::RandomPicker;

 private:
  SearchedThread& choose(Threads others, SearchedThread* incumbent) override {
    if (incumbent != nullptr && (!oneIn(oddsOfChoice_) || oneIn(others.size() + 1))) {
      return *incumbent;
    }
    return *others[below(others.size())];
  }

  uint32_t oddsOfChoice_ = anyOf({1, 1, 1, 2, 4, 16});
};

// Probabilistic concurrency testing: threads have random priorities, and at a few random steps the running
// one drops below all others. Half of the schedules draw a site first and then a visit of it, so that a site
// that runs once is not drowned by a loop.
class Pct final : public RandomPicker {
 public:
  Pct(const Plan& plan, ReadyThreads& ready) : RandomPicker(plan, ready) {
    const bool drawsSites = !knowledge().sites.empty() && oneIn(2);
    for (uint32_t count = anyOf({0, 1, 1, 1, 2, 2, 2, 3, 3, 5}); count > 0; --count) {
      const SiteVisits known = drawsSites ? knowledge().sites[below(knowledge().sites.size())] : SiteVisits{};
      changePoints_.push_back(
          {known.site, static_cast<uint32_t>(drawsSites ? 1 + below(known.visits) : randomMajorStep())});
    }
  }

 private:
  static constexpr uint32_t kLongestLag = 24;

  void noteStep(SearchedThread& self, uint32_t visit) override {
    majorSteps_ += visit != 0 ? 1 : 0;
    if (lag_ > 0 && &self == lagging_ && --lag_ == 0) {
      self.priority = --lowestPriority_;
    }
    for (const SiteVisits point : changePoints_) {
      if (visit != 0 && (point.site == 0 ? point.visits == majorSteps_
                                         : point.site == self.site && point.visits == visit)) {
        // Some changes fall a few steps later, inside a library call.
        lag_ = goesInside_ ? below(1 + below(kLongestLag)) : 0;
        lagging_ = &self;
        self.priority = lag_ == 0 ? --lowestPriority_ : self.priority;
      }
    }
  }

  SearchedThread& choose(Threads others, SearchedThread* incumbent) override {
    return highest(others, incumbent, [this](SearchedThread& thread) {
      if (thread.priority == 0) {
        thread.priority = randomPriority();
      }
      return thread.priority;
    });
  }

  SearchedThread& chooseSuccessor(Threads waiters) override { return choose(waiters, nullptr); }

  std::vector<SiteVisits> changePoints_;  // with site 0, the number of a major step
  uint32_t majorSteps_ = 0;
  uint64_t lowestPriority_ = UINT32_MAX;
  bool goesInside_ = takesMinorSteps();
  const SearchedThread* lagging_ = nullptr;
  uint32_t lag_ = 0;
};

// Partial-order sampling: each pending step has a random priority, which is drawn again when a step that
// conflicts with it is taken. Steps that do not conflict then cost the search little.
class PartialOrderSampling final : public RandomPicker {
 public:
  using RandomPicker::RandomPicker;

 private:
  void noteStep(SearchedThread& self, uint32_t /*visit*/) override {
    if (counts(self)) {
      self.priority = 0;
    }
  }

  SearchedThread& choose(Threads others, SearchedThread* incumbent) override {
    SearchedThread& chosen = highest(others, incumbent, [this](SearchedThread& thread) {
      if (thread.priority == 0) {
        thread.priority = randomPriority();
      }
      return thread.priority;
    });
    const auto redrawIfInConflict = [&step = chosen.pending](SearchedThread* other) {
      if (other != nullptr && step.address != 0 && other->pending.address == step.address &&
          !(isReading(step.action) && isReading(other->pending.action))) {
        other->priority = 0;
      }
    };
    std::ranges::for_each(others, redrawIfInConflict);
    redrawIfInConflict(incumbent);
    return chosen;
  }
};

// Priorities belong to sites rather than to threads. However many threads run the same code, they all pile up
// at a low site, so the odds of opening a window there do not fall with their number.
class SitePriorities final : public RandomPicker {
 public:
  using RandomPicker::RandomPicker;

 private:
  void noteStep(SearchedThread& /*self*/, uint32_t visit) override {
    if (visit != 0 && --stepsUntilRedraw_ == 0) {
      salt_ = randomPriority();
      stepsUntilRedraw_ = randomMajorStep();
    }
  }

  SearchedThread& choose(Threads others, SearchedThread* incumbent) override {
    return highest(others, incumbent, [this](SearchedThread& thread) {
      if (thread.priority == 0) {
        thread.priority = randomPriority();
      }
      // Threads that have only just started or woken go on to their next step, so that it can be ranked.
      const bool isBetweenSites =
          rushes_ && (thread.site == 0 || !thread.pending.isMajor || thread.pending.action == Action::kEnd);
      return std::pair(isBetweenSites ? UINT64_MAX : threads::Random(salt_ + thread.site).next(),
                       thread.priority);
    });
  }

  uint64_t salt_ = randomPriority();
  uint64_t stepsUntilRedraw_ = oneIn(2) ? randomMajorStep() : UINT64_MAX;
  bool rushes_ = !takesMinorSteps();
};

}  // namespace

std::unique_ptr<Picker> makeRandomPicker(const Plan& plan, ReadyThreads& ready) {
  using Strategy = Options::Strategy;
  constexpr std::array kMix{Strategy::kPos, Strategy::kRandom, Strategy::kPct, Strategy::kSites,
                            Strategy::kPct};
  switch (plan.strategy == Strategy::kMixed ? kMix.at(plan.seed % kMix.size()) : plan.strategy) {
    case Strategy::kPct:
      return std::make_unique<Pct>(plan, ready);
    case Strategy::kPos:
      return std::make_unique<PartialOrderSampling>(plan, ready);
    case Strategy::kSites:
      return std::make_unique<SitePriorities>(plan, ready);
    default:
      return std::make_unique<RandomWalk>(plan, ready);
  }
}

}  // namespace nib::exploration
