#include "vm/exploration/report.h"

#include <algorithm>
#include <array>

#include "vm/exploration/replay_command.h"

namespace nib::exploration {
namespace {

constexpr int kJsonVersion = 1;
constexpr size_t kMostLinesOfInterleaving = 160;
constexpr size_t kWidestColumn = 64;

std::string counted(uint64_t count, std::string_view noun, std::string_view ending = "s") {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : ending);
}

size_t switchesIn(const Outcome& outcome) { return std::max<size_t>(outcome.schedule.turns.size(), 1) - 1; }

// Of a long interleaving, the lines near the end and near each preemption.
std::vector<bool> linesToShow(std::span<const Happening> lines) {
  constexpr size_t kContext = 8;
  std::vector<bool> isShown(lines.size(), lines.size() <= kMostLinesOfInterleaving / 2);
  size_t shown = 0;
  for (size_t index = lines.size(); index-- > 0 && shown < kMostLinesOfInterleaving;) {
    const bool isLast = index + 1 == lines.size();
    const size_t reach = isLast ? 3 * kContext : kContext;
    for (size_t near = index - std::min(index, reach);
         (isLast || lines[index].isPreemption) && near < std::min(index + kContext, lines.size()); ++near) {
      shown += isShown[near] ? 0 : 1;
      isShown[near] = true;
    }
  }
  return isShown;
}

std::string describeFinding(const Finding& finding, uint64_t schedules) {
  const Outcome& outcome = finding.outcome;
  std::string text =
      fmt::format("nib: schedule {} (seed {}) failed: {}", schedules, finding.seed, describeFailure(outcome));
  if (!outcome.output.empty()) {
    text += fmt::format("\nOutput of the failing run:\n{}{}", outcome.output,
                        outcome.output.ends_with('\n') ? "" : "\n");
  }
  if (!outcome.interleaving.empty()) {
    text += fmt::format("\nInterleaving, with {} (shrunk from {}):\n{}",
                        counted(switchesIn(outcome), "switch", "es"), finding.switchesAtFirst,
                        describeInterleaving(outcome.interleaving));
  }
  if (!finding.repeats) {
    text +=
        "\nnib: warning: the failure did not repeat under the same schedule, so it depends on something "
        "outside the VM\n";
  }
  if (!finding.schedulePath.empty()) {
    text += fmt::format("\nTo replay it:\n  {}\n", replayCommand(finding.schedulePath));
  }
  return text;
}

// The length of the UTF-8 sequence that the text starts with, or 0 if that is malformed.
size_t sequenceLength(std::string_view text) {
  const auto first = static_cast<uint8_t>(text[0]);
  const size_t length = std::countl_one(first);
  uint32_t point = first & (0x7f >> length);
  for (size_t index = 1; index < length; ++index) {
    if (index >= text.size() || (text[index] & 0xc0) != 0x80) {
      return 0;
    }
    point = point << 6 | (text[index] & 0x3f);
  }
  const uint32_t lowest = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  const bool isValid =
      length >= 2 && length <= 4 && point >= lowest && point <= 0x10ffff && point >> 11 != 0xd800 >> 11;
  return length == 0 ? 1 : isValid ? length : 0;
}

std::string jsonString(std::string_view text) {
  std::string json = "\"";
  for (size_t length = 0; !text.empty(); text.remove_prefix(std::max<size_t>(length, 1))) {
    length = sequenceLength(text);
    if (length == 0) {
      json += "\\ufffd";
    } else if (text[0] == '"' || text[0] == '\\' || text[0] == '\n') {
      json += {'\\', text[0] == '\n' ? 'n' : text[0]};
    } else if (static_cast<uint8_t>(text[0]) < ' ') {
      json += fmt::format("\\u{:04x}", static_cast<int>(text[0]));
    } else {
      json += text.substr(0, length);
    }
  }
  return json + '"';
}

std::string findingAsJson(const Finding& finding) {
  constexpr std::array kKinds{"", "", "exception", "exit", "deadlock", "stall", "race", "crash"};
  const Outcome& outcome = finding.outcome;
  std::string replay;
  for (const std::string& option : replayOptions(finding.schedulePath)) {
    replay += (replay.empty() ? "" : ", ") + jsonString(option);
  }
  std::string lines;
  for (const Happening& line : outcome.interleaving) {
    lines += fmt::format(R"({}
      {{"turn": {}, "thread": {}, "action": {}, "location": {}}})",
                         lines.empty() ? "" : ",", line.turn, jsonString(line.thread),
                         jsonString(line.action), jsonString(line.location));
  }
  return fmt::format(R"({{
    "kind": "{}",
    "message": {},
    "details": {},
    "seed": {},
    "repeats": {},
    "replay": [{}],
    "switches": {},
    "switches_before_shrinking": {},
    "output": {},
    "interleaving": [{}
    ]
  }})",
                     kKinds.at(static_cast<size_t>(outcome.figures.verdict)), jsonString(outcome.summary),
                     jsonString(outcome.details), finding.seed, finding.repeats, replay, switchesIn(outcome),
                     finding.switchesAtFirst, jsonString(outcome.output), lines);
}

}  // namespace

std::string describeResult(const SearchResult& result) {
  std::string text;
  if (result.finding) {
    text = describeFinding(*result.finding, result.schedules);
  } else {
    text = fmt::format(
        "nib: no failure in {}, {} of them different (seeds {} to {}; {:.2f} s, {:.0f} a second)\n",
        counted(result.schedules, "schedule"), result.different, result.firstSeed,
        result.firstSeed + result.schedules - 1, result.seconds,
        static_cast<double>(result.schedules) / result.seconds);
    if (result.inconclusive > 0) {
      text += fmt::format(
          "nib: warning: {} inconclusive; {}\n",
          counted(result.inconclusive, "schedule") + (result.inconclusive == 1 ? " was" : " were"),
          result.firstInconclusive);
    }
    if (!result.hadChoice) {
      text +=
          "nib: warning: the program never had two threads to choose from, so there was only one schedule to "
          "try\n";
    }
  }
  return result.feltOutside ? text + kOutsideTimingNote : text;
}

std::string resultAsJson(const SearchResult& result) {
  return fmt::format(R"({{
  "format_version": {},
  "result": "{}",
  "first_seed": {},
  "schedules": {},
  "distinct_schedules": {},
  "inconclusive": {},
  "had_choice": {},
  "affected_by_io": {},
  "seconds": {:.3f},
  "failure": {}
}}
)",
                     kJsonVersion,
                     result.finding            ? "failure"
                     : result.inconclusive > 0 ? "inconclusive"
                                               : "clean",
                     result.firstSeed, result.schedules, result.different, result.inconclusive,
                     result.hadChoice, result.feltOutside, result.seconds,
                     result.finding ? findingAsJson(*result.finding) : "null");
}

std::string describeFailure(const Outcome& outcome) { return outcome.summary + "\n" + outcome.details; }

std::string describeInterleaving(std::span<const Happening> interleaving) {
  const std::vector<bool> isShown = linesToShow(interleaving);
  size_t threadWidth = 0;
  size_t actionWidth = 0;
  for (size_t index = 0; index < interleaving.size(); ++index) {
    if (isShown[index]) {
      threadWidth = std::max(threadWidth, std::min(interleaving[index].thread.size(), kWidestColumn));
      actionWidth = std::max(actionWidth, std::min(interleaving[index].action.size(), kWidestColumn));
    }
  }
  std::string text;
  for (size_t index = 0; index < interleaving.size(); ++index) {
    const Happening& line = interleaving[index];
    const bool followsShown = index > 0 && isShown[index - 1];
    if (!isShown[index]) {
      text += index == 0 || followsShown ? "      ...\n" : "";
      continue;
    }
    const bool startsTurn = !followsShown || interleaving[index - 1].turn != line.turn;
    text += fmt::format("{:>4}  {:<{}}  {:<{}}  {}", startsTurn ? std::to_string(line.turn) : "",
                        startsTurn ? line.thread : "", threadWidth, line.action, actionWidth, line.location);
    text.resize(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace nib::exploration
