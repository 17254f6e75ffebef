// What the machine lets this process have.
#pragma once

#include <cstddef>
#include <string>

namespace nib {

// The processors that the process may run on.
size_t usableProcessors();

// The machine's memory, or the limit of the process's container if that is less.
size_t usableMemory();

// The least limit among the process's control groups, of version 1 or 2, and those above them. SIZE_MAX if
// there is none. `root` is put before the paths in /proc and /sys.
size_t containerMemoryLimit(const std::string& root);

}  // namespace nib
