#include "vm/exploration/report.h"

#include <algorithm>

#include "vm/exploration/replay_command.h"

namespace nib::exploration {
namespace {

constexpr size_t kMostLinesOfInterleaving = 160;
constexpr size_t kWidestColumn = 64;

std::string counted(uint64_t count, std::string_view noun, std::string_view ending = "s") {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : ending);
}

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
                        counted(outcome.schedule.switchCount(), "switch", "es"), finding.switchesAtFirst,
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
