// The fixture runner's command line.

#pragma once

#include <optional>
#include <string>

#include "runner/text.h"

namespace nib::runner {

struct Options {
  Words paths;
  std::string vm;
  bool vmIsNib = true;
  Words vmOptions;
  std::string classes;
  Words filters;
  Words tags;
  int jobs = 1;
  int slowdown = 1;
  bool record = false;
  bool allowNone = false;
  bool verbose = false;
  bool help = false;
};

extern const char* const kUsage;

// Empty, after a message on standard error, if the command line is wrong.
[[nodiscard]] std::optional<Options> parseOptions(const Words& arguments);

}  // namespace nib::runner
