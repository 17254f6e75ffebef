// The descriptors of a schedule's process. A fork shares file positions and input with its siblings, which
// would make each schedule depend on the others.
#pragma once

#include <string>

namespace nib::exploration {

// A file in memory, or the end of the process if there can be none.
int newMemoryFile();

// The whole file, or its end if it is longer than the limit.
std::string contentsOf(int fd, size_t limit = std::string::npos);

// Notes which files are open for reading, and where they stand.
void noteOpenFiles();

// In a fork: reopens those files, and sends standard output and error to `output`.
void isolateDescriptors(int output);

// Makes the program's first use of standard input read all of it into a file, from which it then reads. All
// later forks share that one copy.
void bufferStandardInput();
bool wasStandardInputUsed();

}  // namespace nib::exploration
