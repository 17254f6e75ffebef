// What --explore-json writes. docs/exploration.md describes its format.
#include <array>
#include <nlohmann/json.hpp>

#include "vm/exploration/replay_command.h"
#include "vm/exploration/report.h"

namespace nib::exploration {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kJsonVersion = 1;

// By Verdict.
constexpr std::array kKindsOfFailure{"", "", "exception", "exit", "deadlock", "stall", "race", "crash"};

Json findingAsJson(const Finding& finding) {
  const Outcome& outcome = finding.outcome;
  Json json;
  json["kind"] = kKindsOfFailure.at(static_cast<size_t>(outcome.figures.verdict));
  json["message"] = outcome.summary;
  json["details"] = outcome.details;
  json["seed"] = finding.seed;
  json["repeats"] = finding.repeats;
  json["replay"] = replayOptions(finding.schedulePath);
  json["switches"] = outcome.schedule.switchCount();
  json["switches_before_shrinking"] = finding.switchesAtFirst;
  json["output"] = outcome.output;
  Json& lines = json["interleaving"] = Json::array();
  for (const Happening& happening : outcome.interleaving) {
    Json& line = lines.emplace_back();
    line["turn"] = happening.turn;
    line["thread"] = happening.thread;
    line["action"] = happening.action;
    line["location"] = happening.location;
  }
  return json;
}

}  // namespace

std::string resultAsJson(const SearchResult& result) {
  Json json;
  json["format_version"] = kJsonVersion;
  json["result"] = result.finding ? "failure" : result.inconclusive > 0 ? "inconclusive" : "clean";
  json["first_seed"] = result.firstSeed;
  json["schedules"] = result.schedules;
  json["distinct_schedules"] = result.different;
  json["inconclusive"] = result.inconclusive;
  json["had_choice"] = result.hadChoice;
  json["affected_by_io"] = result.feltOutside;
  json["seconds"] = result.seconds;
  json["failure"] = result.finding ? findingAsJson(*result.finding) : Json();
  return json.dump(2, ' ', /*ensure_ascii=*/false, Json::error_handler_t::replace) + '\n';
}

}  // namespace nib::exploration
