#include "vm/exploration/recording.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstring>

#include "vm/support/files.h"

namespace nib::exploration {
namespace {

constexpr std::string_view kRecordingHeading = "nib-schedule";
constexpr uint32_t kRecordingVersion = 1;
constexpr size_t kLargestRecording = 256 * kMiB;
constexpr std::array<std::string_view, 4> kEventNames{"notify", "successor", "spurious", "delay"};

// The text must be exactly these numbers, with a space between each two.
template <class... Numbers>
bool parseNumbers(std::string_view text, Numbers&... numbers) {
  const char* next = text.begin();
  const auto parse = [&](auto& number) {
    if (next != text.begin() && (next == text.end() || *next++ != ' ')) {
      return false;
    }
    const std::from_chars_result result = std::from_chars(next, text.end(), number);
    next = result.ptr;
    return result.ec == std::errc();
  };
  return (parse(numbers) && ...) && next == text.end();
}

bool parseLine(std::string_view key, std::string_view value, Recording& recording) {
  if (const auto* name = std::ranges::find(kEventNames, key); name != kEventNames.end()) {
    Event& event = recording.schedule.events.emplace_back();
    event.kind = static_cast<Event::Kind>(name - kEventNames.begin());
    return parseNumbers(value, event.thread, event.step, event.other);
  }
  if (key == "turn") {
    Turn& turn = recording.schedule.turns.emplace_back();
    return parseNumbers(value, turn.thread, turn.endStep);
  }
  if (key == "seeds") {
    return parseNumbers(value, recording.bootSeed, recording.seed);
  }
  if (key == "max-steps") {
    return parseNumbers(value, recording.stepLimit);
  }
  if (key == "hasten-after") {
    return parseNumbers(value, recording.pollsAtTrueSpeed);
  }
  if (key == "racy") {
    return parseNumbers(value, recording.racyKeys.emplace_back());
  }
  if (key == "program" || key == "failure") {
    (key == "program" ? recording.program : recording.failure) = value;
    return true;
  }
  if (key == "checksum" || key == "warm") {
    (key == "warm" ? recording.warmUp : recording.checksums).emplace_back(value);
    return true;
  }
  bool* flag = value == "any-access" ? &recording.stepsAtAnyAccess
               : value == "races"    ? &recording.failsOnRaces
               : value == "input"    ? &recording.usesInput
                                     : nullptr;
  if (key == "with" && flag != nullptr) {
    *flag = true;
  }
  return key == "with" && flag != nullptr;
}

std::string_view firstLineOf(std::string_view text) { return text.substr(0, text.find_first_of("\r\n")); }

}  // namespace

Plan Recording::plan() const {
  return {.seed = seed,
          .stepLimit = stepLimit,
          .pollsAtTrueSpeed = pollsAtTrueSpeed,
          .knowledge = {.racyKeys = racyKeys, .sites = {}},
          .stepsAtAnyAccess = stepsAtAnyAccess,
          .failsOnRaces = failsOnRaces,
          .script = &schedule};
}

std::string formatRecording(const Recording& recording) {
  std::string text =
      fmt::format("{} {}\nprogram {}\nfailure {}\nseeds {} {}\nmax-steps {}\n", kRecordingHeading,
                  kRecordingVersion, firstLineOf(recording.program), firstLineOf(recording.failure),
                  recording.bootSeed, recording.seed, recording.stepLimit);
  text += fmt::format("hasten-after {}\n", recording.pollsAtTrueSpeed);
  text += recording.stepsAtAnyAccess ? "with any-access\n" : "";
  text += recording.failsOnRaces ? "with races\n" : "";
  text += recording.usesInput ? "with input\n" : "";
  for (const Turn turn : recording.schedule.turns) {
    text += fmt::format("turn {} {}\n", turn.thread, turn.endStep);
  }
  for (const Event& event : recording.schedule.events) {
    text += fmt::format("{} {} {} {}\n", kEventNames.at(static_cast<size_t>(event.kind)), event.thread,
                        event.step, event.other);
  }
  for (const SiteKey key : recording.racyKeys) {
    text += fmt::format("racy {}\n", key);
  }
  for (const std::string& checksum : recording.checksums) {
    text += fmt::format("checksum {}\n", checksum);
  }
  for (const std::string& line : recording.warmUp) {
    text += fmt::format("warm {}\n", line);
  }
  return text + "end\n";
}

Problem readRecording(const std::string& path, Recording& recording) {
  const std::optional<std::string> text = readSmallFile(path, kLargestRecording);
  if (!text) {
    return {fmt::format("cannot read the schedule {}: {}", path, std::strerror(errno))};
  }
  size_t number = 0;
  for (const std::string& wholeLine : splitAt(*text, '\n')) {
    const std::string_view line = firstLineOf(wholeLine);
    const std::string_view key = line.substr(0, line.find(' '));
    const std::string_view value = line.substr(std::min(key.size() + 1, line.size()));
    if (uint32_t version = 0; ++number == 1) {
      if (key != kRecordingHeading || !parseNumbers(value, version)) {
        break;
      }
      if (version != kRecordingVersion) {
        return {fmt::format("{} has schedule format {}, and this nib reads format {}; run --explore again",
                            path, version, kRecordingVersion)};
      }
    } else if (line == "end") {
      return {};
    } else if (!line.empty() && !parseLine(key, value, recording)) {
      return {fmt::format("the schedule {} is damaged at line {}", path, number)};
    }
  }
  return {number <= 1
              ? fmt::format(
                    "{} is not a schedule; --replay takes the file that --explore writes for a failure", path)
              : fmt::format("the schedule {} is cut short", path)};
}

}  // namespace nib::exploration
