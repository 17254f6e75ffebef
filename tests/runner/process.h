// Runs commands side by side, each in a scratch folder and a process group of its own.

#pragma once

#include <functional>
#include <string>
#include <vector>

#include "runner/text.h"

namespace nib::runner {

struct Command {
  Words words;
  Words environment;  // NAME=value, on top of the runner's own
  std::string input;
  int timeoutSeconds = 60;
};

struct Outcome {
  std::string output;
  std::string errors;
  int status = 0;
  std::string mishap;  // Set if the command did not exit by itself: it crashed, hung or never started.
  double seconds = 0;
};

// Runs at most `jobs` commands at a time, and reports each by its index as it ends.
void runCommands(const std::vector<Command>& commands, size_t jobs,
                 const std::function<void(size_t, const Outcome&)>& report);

// The two texts compared by `diff -u`.
std::string unifiedDiff(const std::string& expected, const std::string& actual);

}  // namespace nib::runner
