// Races as text.
#pragma once

#include "vm/races/detector.h"

namespace nib::races {

// Prints both accesses, with their locks and stacks. Does nothing and gives false for a race on a field, or
// between two lines of the program, that has been reported; and for a read that a StampedLock is to validate.
bool reportIfNew(const Race& race);

size_t printedRaceCount();

// "data race on Account.balance"
std::string summarize(const Race& race);

}  // namespace nib::races
