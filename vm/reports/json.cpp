#include <nlohmann/json.hpp>

#include "vm/reports/formats.h"

namespace nib::reports {
namespace {

using Json = nlohmann::ordered_json;

// Raised when a key is removed or changes its meaning, not when one is added.
constexpr int kStatisticsVersion = 1;

std::string dump(const Json& value, int indent) {
  return value.dump(indent, ' ', /*ensure_ascii=*/false, Json::error_handler_t::replace);
}

template <class Rows, class Describe>
Json arrayOf(const Rows& rows, Describe describe) {
  Json array = Json::array();
  for (const auto& row : rows) {
    array.push_back(describe(row));
  }
  return array;
}

void addCounters(Json& json, const Statistics& statistics) {
  const monitors::Counters& counters = statistics.counters;
  json["objects_allocated"] = statistics.objectsAllocated;
  json["objects_locked"] = counters.objectsLocked;
  json["monitor_operations"] = statistics.enters() + statistics.exits();
  json["max_locked"] = counters.mostHeld;
  json["enter"] = {{"total", statistics.enters()},
                   {"fast", counters.fastEnters},
                   {"slow", counters.slowEnters},
                   {"count_zero", counters.entersAtCountZero},
                   {"blocked", counters.blockedEnters}};
  json["exit"] = {{"total", statistics.exits()}, {"fast", counters.fastExits}, {"slow", counters.slowExits}};
  for (const size_t size : kCacheSizes) {
    json["lru_miss_rate"][std::to_string(size)] = statistics.missRate(size);
  }
}

void addLocks(Json& json, const LockProfile& locks, const Labels& labels) {
  json["classes"] = arrayOf(locks.classes, [&](const LockUse& use) -> Json {
    return {{"class", labels[use.label]},
            {"enters", use.enters},
            {"blocked_enters", use.blockedEnters},
            {"objects", use.objects}};
  });
  json["lines"] = arrayOf(locks.lines, [&](const LockUse& use) -> Json {
    return {{"line", labels[use.label]}, {"enters", use.enters}, {"blocked_enters", use.blockedEnters}};
  });
  json["contended"] = arrayOf(locks.contention, [&](const Contention& row) -> Json {
    return {
        {"class", labels[row.lock]},     {"line", labels[row.line]}, {"holder_line", labels[row.holderLine]},
        {"after_wait", row.isAfterWait}, {"blocks", row.blocks},     {"blocked_ns", row.blockedTime},
        {"longest_ns", row.longest}};
  });
  json["nesting"] = arrayOf(locks.nesting, [](const NestingRange& range) -> Json {
    return {{"from", range.from},
            {"to", range.to},
            {"same_monitor", range.inSameMonitor},
            {"different_monitors", range.inDifferentMonitors}};
  });
}

Json withFigures(Json json, const ThreadFigures& figures) {
  json["run_ns"] = figures.timeIn(Phase::kRunning);
  json["ready_ns"] = figures.timeIn(Phase::kReady);
  json["blocked_ns"] = figures.timeIn(Phase::kBlocked);
  json["waiting_ns"] = figures.waitingTime();
  json["switches"] = figures.switches;
  json["enters"] = figures.enters;
  json["blocked_enters"] = figures.blockedEnters;
  return json;
}

void addThreads(Json& json, const ThreadLedger& threads) {
  json["all_threads"] = withFigures({{"count", threads.count()}}, threads.total());
  json["threads"] = arrayOf(threads.listed(), [](const ThreadRecord& thread) {
    return withFigures({{"number", thread.number}, {"name", thread.name}}, thread);
  });
}

}  // namespace

std::string statisticsAsJson(const Statistics& statistics) {
  Json json{{"format_version", kStatisticsVersion},
            {"program", statistics.program},
            {"scheme", statistics.scheme},
            {"exit_status", statistics.exitStatus},
            {"clock", statistics.isTimeVirtual ? "virtual" : "real"},
            {"duration_ns", statistics.duration}};
  addCounters(json, statistics);
  addLocks(json, statistics.locks, statistics.labels);
  addThreads(json, statistics.threads);
  return dump(json, 2) + "\n";
}

std::string quotedForJson(std::string_view text) { return dump(text, -1); }

}  // namespace nib::reports
