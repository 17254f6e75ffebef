// A short schedule spends most of its time in page faults, which the process that forks can spare it.
#pragma once

namespace nib::exploration {

// For new memory, of which a fork would otherwise zero 2 MiB at its first touch.
void avoidHugePages();

// For a process that will do little but fork from now on. Only speed depends on it.
void prepareForManyForks();

}  // namespace nib::exploration
