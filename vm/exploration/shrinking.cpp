#include "vm/exploration/shrinking.h"

#include <algorithm>
#include <map>
#include <set>

#include "threads/clock.h"

namespace nib::exploration {
namespace {

constexpr uint64_t kMostAttempts = 1500;
constexpr uint64_t kMostSteps = 40'000'000;

// Only for programs whose runs are slow for reasons that steps do not count, such as I/O.
constexpr int64_t kLongestShrinking = 10 * threads::kSecond;

bool isDisturbance(const Event& event) { return event.kind >= Event::Kind::kSpuriousWakeUp; }

auto complexityOf(const Schedule& schedule) {
  return std::pair(schedule.turns.size(), std::ranges::count_if(schedule.events, isDisturbance));
}

class Shrinker {
 public:
  Shrinker(const Outcome& failed, const Plan& plan, const Sandbox& sandbox)
      : identity_(failed.identity), best_(failed.schedule), job_{plan}, sandbox_(sandbox) {
    job_.plan.script = &candidate_;
    job_.plan.stopsAtFailure = true;
    // An edit that makes the run much longer is no use.
    job_.plan.stepLimit = std::min(plan.stepLimit, failed.figures.steps * 4 + kSpareSteps);
  }

  std::optional<Schedule> run() {
    for (auto before = complexityOf(best_); hasBudget(); before = complexityOf(best_)) {
      dropRanges();
      dropThreads();
      lengthenTurns();
      dropDisturbances();
      if (complexityOf(best_) == before) {
        break;
      }
    }
    return isFork_ ? std::nullopt : std::optional(best_);
  }

 private:
  bool hasBudget() const {
    return !isFork_ && attempts_ < kMostAttempts && steps_ < kMostSteps && threads::realTime() < deadline_;
  }

  // Without the recorded successors, a freed monitor goes to whichever thread the edited turns want next.
  template <class Edit>
  bool tryEdit(Edit edit) {
    if (!hasBudget()) {
      return false;
    }
    candidate_ = best_;
    edit(candidate_);
    std::erase_if(candidate_.events,
                  [](const Event& event) { return event.kind == Event::Kind::kSuccessor; });
    isFork_ = sandbox_.enter(job_);
    if (isFork_) {
      return false;
    }
    Outcome outcome = sandbox_.outcome();
    ++attempts_;
    steps_ += outcome.figures.steps;
    const bool isBetter = outcome.hasFailed() && outcome.identity == identity_ &&
                          complexityOf(outcome.schedule) < complexityOf(best_);
    if (isBetter) {
      best_ = std::move(outcome.schedule);
    }
    return isBetter;
  }

  // The steps of a dropped turn move to the thread's next one.
  void dropRanges() {
    for (size_t length = best_.turns.size(); length > 0; length /= 2) {
      for (size_t start = 0; start < best_.turns.size() && hasBudget();) {
        const bool isBetter = tryEdit([=](Schedule& schedule) {
          const std::span<Turn> range =
              std::span(schedule.turns).subspan(start, std::min(length, schedule.turns.size() - start));
          const auto first = schedule.turns.begin() + static_cast<ptrdiff_t>(start);
          schedule.turns.erase(first, first + std::ssize(range));
        });
        start += isBetter ? 0 : length;
      }
      if (length > kShortRange) {
        gatherRanges(length);
      }
    }
  }

  // Within a range, each thread does all its steps in its first turn.
  void gatherRanges(size_t length) {
    for (size_t start = 0; start < best_.turns.size() && hasBudget(); start += length) {
      tryEdit([=](Schedule& schedule) {
        const std::span<Turn> range =
            std::span(schedule.turns).subspan(start, std::min(length, schedule.turns.size() - start));
        std::map<uint32_t, uint32_t> lastEnds;
        for (const Turn turn : range) {
          lastEnds[turn.thread] = turn.endStep;
        }
        for (Turn& turn : range) {
          turn.endStep = lastEnds[turn.thread];
        }
      });
    }
  }

  void dropThreads() {
    std::set<uint32_t> threads;
    for (const Turn turn : best_.turns) {
      threads.insert(turn.thread);
    }
    for (const uint32_t thread : threads) {
      if (hasBudget() && std::ranges::count(best_.turns, thread, &Turn::thread) > 1) {
        tryEdit([=](Schedule& schedule) {
          std::erase_if(schedule.turns, [=](Turn turn) { return turn.thread == thread; });
        });
      }
    }
  }

  // A turn goes on until its thread blocks, or else takes over the steps of that thread's next turn.
  void lengthenTurns() {
    for (size_t index = 0; index < best_.turns.size() && hasBudget(); ++index) {
      const auto later = std::span(best_.turns).subspan(index + 1);
      const auto next = std::ranges::find(later, best_.turns[index].thread, &Turn::thread);
      const uint32_t nextEnd = next != later.end() ? next->endStep : 0;
      if (nextEnd != 0 && !tryEdit([=](Schedule& schedule) { schedule.turns[index].endStep = UINT32_MAX; })) {
        tryEdit([=](Schedule& schedule) { schedule.turns[index].endStep = nextEnd; });
      }
    }
  }

  void dropDisturbances() {
    for (size_t index = 0; index < best_.events.size() && hasBudget(); ++index) {
      if (isDisturbance(best_.events[index])) {
        tryEdit([=](Schedule& schedule) {
          schedule.events.erase(schedule.events.begin() + static_cast<ptrdiff_t>(index));
        });
      }
    }
  }

  static constexpr size_t kShortRange = 4;
  static constexpr uint64_t kSpareSteps = 100'000;

  std::string identity_;
  Schedule best_;
  Schedule candidate_;
  Job job_;
  const Sandbox& sandbox_;
  bool isFork_ = false;
  uint64_t attempts_ = 0;
  uint64_t steps_ = 0;
  int64_t deadline_ = threads::realTime() + kLongestShrinking;
};

}  // namespace

std::optional<Schedule> shrink(const Outcome& failed, const Plan& plan, const Sandbox& sandbox) {
  // A fork goes on using its job.
  static constinit Shrinker* shrinker = nullptr;
  shrinker = new Shrinker(failed, plan, sandbox);
  return shrinker->run();
}

}  // namespace nib::exploration
