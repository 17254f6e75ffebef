// Work that every schedule would repeat, done once before the fork: loading the classes that the first
// schedule used, and resolving and translating its code. None of the program's own code runs.
//
// The list is lines of text, which a recording keeps so that a replay starts from the same state:
//
//   class NAME                  loaded and linked
//   init NAME                   a class of the JDK, initialized as well
//   code NAME METHOD DESCRIPTOR [OFFSET...]   translated, with the instructions at these offsets resolved
#pragma once

#include <span>
#include <string>
#include <vector>

#include "vm/classes/class.h"

namespace nib::exploration {

// Notes what is loaded and initialized by now. Names are looked up in the loader of this class.
void markColdState(const Class& mainClass);

// What has been done since.
std::vector<std::string> listWarmUp();

// Lines that make no sense, or no longer do, are skipped. Runs Java.
void warmUp(std::span<const std::string> list);

}  // namespace nib::exploration
