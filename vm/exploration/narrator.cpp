#include "vm/exploration/narrator.h"

#include <array>

#include "vm/races/tracker.h"
#include "vm/threads/deadlocks.h"

namespace nib::exploration {
namespace {

using races::Action;
using races::SourcePosition;

constexpr size_t kStepsShownPerTurn = 6;
constexpr size_t kMostHappenings = 50'000;

// Where a step is: the program's line, and the library's frames on top of it.
struct Whereabouts {
  std::vector<SourcePosition> library;
  std::string location;
};

Whereabouts whereaboutsOf(races::PlaceId place) {
  Whereabouts found;
  for (const SourcePosition position : races::stackOf(races::places.all[place])) {
    if (races::isProgramClass(*position.method->owner)) {
      found.location = describe(position);
      return found;
    }
    if (!races::isGoBetween(*position.method)) {
      found.library.push_back(position);
    }
  }
  if (!found.library.empty()) {
    found.location = describe(found.library.front());
    found.library.clear();
  }
  return found;
}

std::string shortNameOf(const Method& method) {
  const std::string_view owner = method.owner->name;
  return fmt::format("{}.{}", owner.substr(owner.rfind('/') + 1), method.name);
}

std::string subjectOf(const races::Step& step) {
  const races::Variable& variable = step.variable;
  if (variable.klass == nullptr || step.action > Action::kNotify) {
    return "";
  }
  return variable.offset != 0 ? " " + variable.name()
                              : " a " + dottedName(races::stableNameOf(*variable.klass));
}

// In the infinitive if the step is yet to be taken.
std::string actionOf(const races::Step& step, const Whereabouts& where, bool isPending) {
  struct Verb {
    std::string_view infinitive;
    std::string_view present;
  };
  static constexpr std::array<Verb, static_cast<size_t>(Action::kEnd) + 1> kVerbs{{
      {"begin", "begins"},
      {"read", "reads"},
      {"write", "writes"},
      {"read", "reads"},
      {"write", "writes"},
      {"update", "updates"},
      {"lock", "locks"},
      {"go on after unlocking", "unlocks"},
      {"wait on", "waits on"},
      {"notify", "notifies"},
      {"park", "parks"},
      {"unpark a thread", "unparks a thread"},
      {"interrupt a thread", "interrupts a thread"},
      {"sleep", "sleeps"},
      {"yield", "yields"},
      {"compute", "computes"},
      {"end", "ends"},
  }};
  const Verb verb = kVerbs.at(static_cast<size_t>(step.action));
  std::string action = std::string(isPending ? verb.infinitive : verb.present) + subjectOf(step);
  if (where.library.empty() || where.library.back().method->owner->name == "java/lang/Object") {
    return action;
  }
  const std::string callee = shortNameOf(*where.library.back().method);
  if (step.isMajor && races::places.all[step.place].reach > races::Reach::kContainer) {
    return (isPending ? "call " : "calls ") + callee;
  }
  return fmt::format("{} in {}", action, callee);
}

std::string reasonForBlocking(const JavaThread& thread, const Whereabouts& where) {
  const AwaitedLock lock = awaitedLockOf(thread);
  std::string text = thread.activity == JavaThread::Activity::kSleeping ? "sleeps" : "blocks";
  if (!where.library.empty()) {
    text += " in " + shortNameOf(*where.library.back().method);
  }
  if (lock.owner != nullptr && (thread.isEntering || !lock.isMonitor)) {
    text +=
        fmt::format(" on a lock that \"{}\" holds", races::nameOfThread(races::numberOfThread(*lock.owner)));
  }
  return thread.activity == JavaThread::Activity::kInVm ? "waits for other threads" : text;
}

}  // namespace

void Narrator::noteStep(const races::Step& step) {
  const bool isRepeat = !recent_.empty() && recent_.back().step.place == step.place &&
                        recent_.back().step.address == step.address;
  const bool isProgramsExit =
      step.action == Action::kExit && races::places.all[step.place].reach == races::Reach::kProgram;
  if (!(step.isMajor || isProgramsExit) || isRepeat || step.action == Action::kEnd) {
    return;
  }
  if (recent_.size() >= kStepsShownPerTurn) {
    recent_.erase(recent_.begin());
    ++omitted_;
  }
  recent_.push_back({step, {}});
}

void Narrator::noteRemark(std::string_view remark) {
  races::Step step;
  step.place = races::placeOf(currentThread().top);
  recent_.push_back({step, std::string(remark)});
}

void Narrator::flushSteps(const std::string& thread) {
  if (happenings_.size() > kMostHappenings) {
    happenings_.erase(happenings_.begin(), happenings_.begin() + kMostHappenings / 2);
  }
  if (omitted_ > 0) {
    happenings_.push_back(
        {turn_, false, thread, fmt::format("takes {} step{}", omitted_, omitted_ == 1 ? "" : "s"), ""});
  }
  for (const Entry& entry : recent_) {
    const Whereabouts where = whereaboutsOf(entry.step.place);
    happenings_.push_back({turn_, false, thread,
                           entry.remark.empty() ? actionOf(entry.step, where, false) : entry.remark,
                           where.location});
  }
  recent_.clear();
  omitted_ = 0;
}

void Narrator::endTurn(const SearchedThread& thread) {
  const std::string name = races::nameOfThread(thread.number);
  flushSteps(name);
  const auto& self = static_cast<const JavaThread&>(*thread.context);
  if (self.state == threads::State::kDead) {
    happenings_.push_back({turn_++, false, name, "ends", ""});
    return;
  }
  const Whereabouts where = whereaboutsOf(races::placeOf(self.top));
  const bool isPreempted = self.state == threads::State::kReady;
  happenings_.push_back({turn_++, isPreempted, name,
                         isPreempted ? "is preempted, about to " + actionOf(thread.pending, where, true)
                                     : reasonForBlocking(self, where),
                         where.location});
}

std::vector<Happening> Narrator::finish(const SearchedThread* thread, std::string_view action,
                                        std::string_view location) {
  if (thread != nullptr) {
    const std::string name = races::nameOfThread(thread->number);
    flushSteps(name);
    happenings_.push_back({turn_, false, name, std::string(action), std::string(location)});
  }
  return std::move(happenings_);
}

std::string presentLocation() { return whereaboutsOf(races::placeOf(currentThread().top)).location; }

}  // namespace nib::exploration
