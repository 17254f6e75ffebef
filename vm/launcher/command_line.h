// From the arguments and the environment to Options, by the rules of the `java` launcher.
//
// Options come from JAVA_TOOL_OPTIONS, JDK_JAVA_OPTIONS, the arguments and _JAVA_OPTIONS, in that order, and
// the last one counts. They end at the main class, jar, module or source file, and so does the reading of
// @files.
#pragma once

#include <string>
#include <vector>

#include "vm/launcher/options.h"
#include "vm/launcher/problem.h"

namespace nib {

// `arguments` leaves out the name of the executable.
Problem parseCommandLine(std::vector<std::string> arguments, Options& options);

}  // namespace nib
