// Finding the JDK whose class library nib runs. A candidate is judged by its `release` file.
#pragma once

#include <string>

#include "vm/launcher/problem.h"

namespace nib {

// Checks `home` if it is given. Otherwise tries JAVA_HOME, the JDK that nib was built against, the one on the
// PATH and the usual places. Leaves the real path in `home`.
Problem findJavaHome(std::string& home);

}  // namespace nib
