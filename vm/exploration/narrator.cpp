#include "vm/exploration/narrator.h"

#include <array>

#include "vm/races/tracked_threads.h"
#include "vm/threads/deadlocks.h"

namespace nib::exploration {
namespace {

using races::Action;
using races::SourcePosition;

constexpr size_t kStepsShownPerTurn = 6;
constexpr size_t kStepsKeptPerTurn = 128;
constexpr size_t kMostTurnsKept = 5000;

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
  const std::string_view simpleName = owner.substr(owner.rfind('/') + 1);
  return method.isConstructor() ? fmt::format("new {}", simpleName)
                                : fmt::format("{}.{}", simpleName, method.name);
}

std::string subjectOf(const races::Step& step) {
  const races::Variable& variable = step.variable;
  if (variable.klass == nullptr || step.action > Action::kInitialize) {
    return "";
  }
  if (step.action == Action::kInitialize) {
    return " " + variable.klass->externalName();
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
      {"initialize", "initializes"},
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
  if (thread.activity != JavaThread::Activity::kInVm) {
    return text;
  }
  const bool isInProgram = thread.top.registers != nullptr && !thread.top.method()->flags.isNative();
  return isInProgram ? "waits for a class that another thread is initializing" : "waits for other threads";
}

// No other thread can tell when such an access happens.
bool isPrivateAccess(const races::Step& step) {
  return (step.action == Action::kRead || step.action == Action::kWrite) &&
         !races::places.isKnownRacy(races::places.all[step.place].raceKey);
}

}  // namespace

void Narrator::noteStep(const races::Step& step) {
  std::vector<Entry>& recent = present_.recent;
  const bool isRepeat =
      !recent.empty() && recent.back().step.place == step.place && recent.back().step.address == step.address;
  const bool isProgramsExit =
      step.action == Action::kExit && races::places.all[step.place].reach == races::Reach::kProgram;
  if (!(step.isMajor || isProgramsExit) || isRepeat || step.action == Action::kEnd) {
    return;
  }
  if (recent.size() >= 2 * kStepsKeptPerTurn) {
    recent.erase(recent.begin(), recent.begin() + kStepsKeptPerTurn);
    present_.omitted += kStepsKeptPerTurn;
  }
  recent.push_back({step, {}});
}

void Narrator::noteRemark(std::string_view remark) {
  races::Step step;
  step.place = races::placeOf(currentThread().top);
  present_.recent.push_back({step, std::string(remark)});
}

void Narrator::endTurn(const SearchedThread& thread) {
  const auto& self = static_cast<const JavaThread&>(*thread.context);
  if (self.state == threads::State::kDead) {
    closeTurn(thread, "ends", "", /*isPreemption=*/false);
    return;
  }
  const Whereabouts where = whereaboutsOf(races::placeOf(self.top));
  const bool isPreempted = self.state == threads::State::kReady;
  closeTurn(thread,
            isPreempted ? "is preempted, about to " + actionOf(thread.pending, where, true)
                        : reasonForBlocking(self, where),
            where.location, isPreempted);
}

std::vector<Happening> Narrator::finish(const SearchedThread* thread, std::string_view action,
                                        std::string_view location) {
  if (thread != nullptr) {
    closeTurn(*thread, std::string(action), std::string(location), /*isPreemption=*/false);
  }
  std::vector<Happening> happenings;
  for (NotedTurn& turn : past_) {
    tell(turn, happenings);
  }
  return happenings;
}

void Narrator::closeTurn(const SearchedThread& thread, std::string action, std::string location,
                         bool isPreemption) {
  present_.ending = {++turnCount_, isPreemption, races::nameOfThread(thread.number), std::move(action),
                     std::move(location)};
  past_.push_back(std::exchange(present_, {}));
  if (past_.size() > kMostTurnsKept) {
    past_.pop_front();
  }
}

void Narrator::tell(NotedTurn& turn, std::vector<Happening>& happenings) {
  const auto addLine = [&](std::string action, std::string location) {
    happenings.push_back(
        {turn.ending.turn, false, turn.ending.thread, std::move(action), std::move(location)});
  };
  std::erase_if(turn.recent, [](const Entry& entry) { return isPrivateAccess(entry.step); });
  const size_t shown = std::min(turn.recent.size(), kStepsShownPerTurn);
  if (const size_t omitted = turn.omitted + turn.recent.size() - shown; omitted > 0) {
    addLine(fmt::format("takes {} step{}", omitted, omitted == 1 ? "" : "s"), "");
  }
  for (const Entry& entry : std::span(turn.recent).last(shown)) {
    const Whereabouts where = whereaboutsOf(entry.step.place);
    addLine(entry.remark.empty() ? actionOf(entry.step, where, false) : entry.remark, where.location);
  }
  happenings.push_back(turn.ending);
}

std::string presentLocation() { return whereaboutsOf(races::placeOf(currentThread().top)).location; }

}  // namespace nib::exploration
