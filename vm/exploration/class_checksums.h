// Lets a replay tell that the program is not the one that was recorded. A checksum is the text "HASH NAME".
#pragma once

#include <span>
#include <string>
#include <vector>

namespace nib::exploration {

// Both act on the program's classes that are defined from now on. The second warns of each that differs.
void startTakingChecksums();
void startComparingChecksums(std::span<const std::string> recorded);

std::vector<std::string> checksumsSoFar();
bool hasAnyClassChanged();

}  // namespace nib::exploration
