// Prepares the class library for a start-up image: a cold boot, and then a run of common code, which leaves
// its classes initialized and its methods translated.
#pragma once

#include <string>
#include <vector>

#include "vm/heap/ref.h"
#include "vm/launcher/options.h"
#include "vm/launcher/problem.h"
#include "vm/support/result.h"

namespace nib {

// Marked values to boot with, for the properties that differ from run to run. checkSavable finds any that
// stay.
std::vector<Property> placeholderProperties();

// Leaves the library suspended (see resume.h) and the heap compacted. Gives the names of the properties that
// were read and that resuming does not renew, one to a line.
Result<std::string> bootAndTrain();

// Refuses an object that would be wrong in another process.
Problem checkSavable(Ref object);

}  // namespace nib
