// Mapped files. Touching a page that the file has lost, or that a full disk has no room for, raises SIGBUS.
// As on HotSpot, the access goes on with no effect, and the thread gets an InternalError at its next safe
// point.
#pragma once

#include <sys/types.h>

#include "vm/support/result.h"

namespace nib::io {

// mmap and munmap, for whole mappings.
void* mapFile(size_t size, int protection, int flags, int fd, off_t position);
int unmapFile(void* start, size_t size);

// While this is set, the current thread must call raiseMappingFault before another thread runs.
extern constinit bool hasMappingFault;
Thrown raiseMappingFault();

}  // namespace nib::io
