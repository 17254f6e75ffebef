#include "vm/races/race_report.h"

#include <algorithm>
#include <cstdio>
#include <set>

#include "vm/races/intern_table.h"
#include "vm/races/tracked_threads.h"

namespace nib::races {
namespace {

constexpr size_t kMostFramesShown = 32;

constinit InternTable judgedRaces;
constinit size_t printedRaces = 0;

bool isOptimistic(PlaceId place, bool isWrite) {
  return !isWrite && std::ranges::count(locksOf(places.all[place].holder), kOptimisticStamp) != 0;
}

std::string programLineOf(PlaceId place) {
  const std::vector<SourcePosition> stack = stackOf(places.all[place]);
  const auto found =
      std::ranges::find_if(stack, [](SourcePosition at) { return isProgramClass(*at.method->owner); });
  return found != stack.end() ? describe(*found) : "";
}

// One misuse of a collection races on several of its fields, and one loop on many elements.
std::string identityOf(const Race& race) {
  const Variable& variable = race.variable;
  if (isProgramClass(*variable.klass) && !variable.klass->isArray()) {
    return variable.name();
  }
  const std::string first = programLineOf(race.earlier);
  const std::string second = programLineOf(race.later);
  const bool isInLibrary = places.all[race.later].reach != Reach::kProgram;
  return fmt::format("{} {} {}", std::min(first, second), std::max(first, second),
                     isInLibrary ? "" : variable.klass->name.view());
}

std::string describeAccess(std::string_view action, const Place& place) {
  std::string locks;
  for (const LockName lock : locksOf(place.holder)) {
    if (lock != kOptimisticStamp) {
      locks += (locks.empty() ? "" : ", ") + describeLock(lock);
    }
  }
  std::string text = fmt::format("  {} by thread \"{}\", holding {}\n", action, nameOfThread(place.thread),
                                 locks.empty() ? "no locks" : locks);
  const std::vector<SourcePosition> stack = stackOf(place);
  for (const SourcePosition position : std::span(stack).first(std::min(stack.size(), kMostFramesShown))) {
    text += fmt::format("\tat {}\n", describe(position));
  }
  if (stack.size() > kMostFramesShown) {
    text += fmt::format("\t... {} more\n", stack.size() - kMostFramesShown);
  }
  return omitsRecursion(place) ? text + "\t(repeats of a recursive call are left out)\n" : text;
}

bool deservesReport(const Race& race) {
  static auto& reported = *new std::set<std::string>;
  const InternTable::Key key{race.earlier, race.later, 0};
  if (judgedRaces.find(key) != 0) {
    return false;
  }
  judgedRaces.add(key, 1);
  return !isOptimistic(race.earlier, race.wasWrite) && !isOptimistic(race.later, race.isWrite) &&
         reported.insert(identityOf(race)).second;
}

}  // namespace

bool reportIfNew(const Race& race) {
  if (!deservesReport(race)) {
    return false;
  }
  ++printedRaces;
  const std::string text =
      fmt::format("nib: {}\n{}{}", summarize(race),
                  describeAccess(race.isWrite ? "write" : "read", places.all[race.later]),
                  describeAccess(race.wasWrite ? "earlier write" : "earlier read", places.all[race.earlier]));
  std::fputs(text.c_str(), stderr);
  return true;
}

size_t printedRaceCount() { return printedRaces; }

std::string summarize(const Race& race) { return "data race on " + race.variable.name(); }

}  // namespace nib::races
