// nib-fixtures: selects the runs, starts them, and judges or records what they do.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "runner/fixture.h"
#include "runner/options.h"
#include "runner/process.h"

namespace nib::runner {
namespace {

constexpr size_t kMostLinesShown = 60;

// `java` has these long options too. Every other one in a fixture is nib's own.
constexpr std::array kSharedLongOptions = {"--add-",    "--class-path", "--module",   "--patch-module",
                                           "--enable-", "--disable-",   "--upgrade-", "--limit-modules"};

bool isNibOption(const std::string& option) {
  return option.starts_with("--") &&
         std::none_of(kSharedLongOptions.begin(), kSharedLongOptions.end(),
                      [&](const char* shared) { return option.starts_with(shared); });
}

std::string excerpt(const std::string& text) {
  Words lines = splitLines(text);
  if (const size_t count = lines.size(); count > kMostLinesShown) {
    lines.resize(kMostLinesShown);
    lines.push_back(fmt::format("... and {} more lines", count - kMostLinesShown));
  }
  return "    " + join(lines, "\n    ") + '\n';
}

// How the outcome departs from what the run expects; empty if it does not.
std::string judge(const Run& run, const Outcome& outcome) {
  std::string faults;
  if (outcome.mishap.empty() && outcome.status != run.expected.status) {
    faults += fmt::format("  exit status {}, expected {}\n", outcome.status, run.expected.status);
  }
  const bool printsMarks = withoutWindowsMarks(outcome.output) != outcome.output;
  const std::string expected = printsMarks ? run.expected.output : withoutWindowsMarks(run.expected.output);
  if (outcome.output != expected) {
    faults += "  standard output differs:\n" + excerpt(unifiedDiff(expected, outcome.output));
  }
  const Words errors = splitLines(outcome.errors);
  for (const std::string& pattern : run.requiredErrors) {
    if (anyLineMatches(pattern, errors) != true) {
      faults += fmt::format("  no line of standard error matches: {}\n", pattern);
    }
  }
  for (const std::string& pattern : run.forbiddenErrors) {
    if (anyLineMatches(pattern, errors) != false) {
      faults += fmt::format("  a line of standard error matches: {}\n", pattern);
    }
  }
  return faults;
}

class Suite {
 public:
  explicit Suite(const Options& options) : options_(options) {}

  // Returns the exit status.
  int run() {
    for (const std::string& path : options_.paths) {
      const std::vector<Fixture> found = findFixtures(path, options_.classes, options_.record);
      fixtures_.insert(fixtures_.end(), found.begin(), found.end());
    }
    for (const Fixture& fixture : fixtures_) {
      plan(fixture);
    }
    if (commands_.empty() && failed_ == 0 && !options_.allowNone) {
      fmt::print(stderr,
                 "nib-fixtures: no fixture was selected. A class needs a Name.expected beside it, which "
                 "--record writes.\n");
      return 2;
    }
    runCommands(commands_, options_.jobs,
                [&](size_t index, const Outcome& outcome) { finish(index, outcome); });
    if (options_.record) {
      recordAll();
    }
    fmt::print("{} {}, {} failed\n", passed_, options_.record ? "recorded" : "passed", failed_);
    return failed_ == 0 ? 0 : 1;
  }

 private:
  struct Job {
    const Fixture* fixture;
    const Run* run;
    std::optional<Behaviour> behaviour;
  };

  bool selects(const Fixture& fixture) const {
    const auto inPath = [&](const std::string& text) { return fixture.path.find(text) != std::string::npos; };
    return options_.filters.empty() || std::any_of(options_.filters.begin(), options_.filters.end(), inPath);
  }

  bool selects(const Run& run) const {
    const auto onRun = [&](const std::string& tag) { return contains(run.tags, tag); };
    return (options_.vmIsNib || !onRun("nib-only")) &&
           (options_.tags.empty() || std::any_of(options_.tags.begin(), options_.tags.end(), onRun));
  }

  Command commandFor(const Fixture& fixture, const Run& run) const {
    Words ownOptions = run.options;
    if (!options_.vmIsNib) {
      std::erase_if(ownOptions, isNibOption);
    }
    Words classPath = {fixture.classRoot};
    append(classPath, run.classPath);

    Command command;
    command.words = {options_.vm};
    append(command.words, options_.vmOptions);
    append(command.words, ownOptions);
    append(command.words, {"-cp", join(classPath, ":"), fixture.mainClass});
    append(command.words, run.arguments);
    command.environment = {"LC_ALL=C.UTF-8", "TZ=UTC", "FIXTURE_VM=" + options_.vm,
                           "FIXTURE_FOLDER=" + std::filesystem::path(fixture.path).parent_path().string()};
    append(command.environment, run.environment);
    command.input = run.input;
    command.timeoutSeconds = run.timeoutSeconds * options_.slowdown;
    return command;
  }

  void plan(const Fixture& fixture) {
    if (!selects(fixture)) {
      return;
    }
    if (!fixture.problem.empty()) {
      fail(fixture.path, "  " + fixture.problem + '\n');
      return;
    }
    for (const Run& run : fixture.runs) {
      if (!selects(run)) {
        continue;
      }
      Command command = commandFor(fixture, run);
      // Runs that differ only in nib's options are one run to another VM.
      const bool repeats = !jobs_.empty() && jobs_.back().fixture == &fixture &&
                           jobs_.back().run->label == run.label && commands_.back().words == command.words;
      if (!repeats) {
        jobs_.push_back({&fixture, &run, std::nullopt});
        commands_.push_back(std::move(command));
      }
    }
  }

  void finish(size_t index, const Outcome& outcome) {
    Job& job = jobs_[index];
    const std::string name =
        job.fixture->mainClass + (job.run->label.empty() ? "" : '[' + job.run->label + ']');
    std::string faults = outcome.mishap.empty() ? "" : "  " + outcome.mishap + '\n';
    if (!options_.record) {
      faults += judge(*job.run, outcome);
    }
    const std::string errors = outcome.errors.empty() ? "" : "  standard error:\n" + excerpt(outcome.errors);
    if (!faults.empty()) {
      fail(name, fmt::format("  {}\n{}{}", join(commands_[index].words, " "), faults, errors));
    } else if (options_.record) {
      job.behaviour = Behaviour{outcome.output, outcome.status};
      if (outcome.status != 0) {
        fmt::print("NOTE {} exits with status {}\n{}", name, outcome.status, errors);
      }
    } else {
      passed_++;
    }
    if (options_.verbose && faults.empty()) {
      fmt::print("ok   {} ({:.2f} s)\n", name, outcome.seconds);
    }
    fflush(stdout);
  }

  void recordAll() {
    for (const Fixture& fixture : fixtures_) {
      std::vector<Recording> recordings;
      bool complete = true;
      for (const Job& job : jobs_) {
        if (job.fixture == &fixture && job.behaviour) {
          recordings.push_back({job.run->label, *job.behaviour});
        } else if (job.fixture == &fixture) {
          complete = false;
        }
      }
      if (!complete || recordings.empty()) {
        continue;
      }
      if (const std::string problem = record(fixture, recordings); problem.empty()) {
        passed_++;
      } else {
        fail(fixture.path, "  " + problem + '\n');
      }
    }
  }

  void fail(const std::string& name, const std::string& details) {
    failed_++;
    fmt::print("FAIL {}\n{}", name, details);
  }

  const Options& options_;
  std::vector<Fixture> fixtures_;
  std::vector<Job> jobs_;
  std::vector<Command> commands_;  // One for each job.
  int passed_ = 0;
  int failed_ = 0;
};

}  // namespace
}  // namespace nib::runner

int main(int count, char** arguments) {
  using namespace nib::runner;
  const std::optional<Options> options = parseOptions(Words(arguments + 1, arguments + count));
  if (!options) {
    return 2;
  }
  if (options->help) {
    fmt::print("{}", kUsage);
    return 0;
  }
  return Suite(*options).run();
}
