// The command line of this search, turned into one that replays its failure.
#pragma once

#include <string>
#include <vector>

namespace nib::exploration {

// What goes before the class path and the program.
std::vector<std::string> replayOptions(const std::string& schedulePath);

// Quoted for a shell.
std::string replayCommand(const std::string& schedulePath);

}  // namespace nib::exploration
