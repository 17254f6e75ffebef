#include "vm/support/address_space.h"

#include <sys/mman.h>

#include <cerrno>
#include <cstring>

#include "vm/support/fatal.h"

namespace nib {
namespace {

void* mapZeroed(uintptr_t address, size_t size, int placement) {
  void* memory = mmap(reinterpret_cast<void*>(address), size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | placement, -1, 0);
  if (memory == MAP_FAILED) {
    fatal("cannot reserve {} MiB of address space: {} (is `ulimit -v` set, or overcommit turned off?)",
          size / kMiB, std::strerror(errno));
  }
  return memory;
}

}  // namespace

void reserveAddressSpace() {
  mapZeroed(kMetadataStart, kMetadataEnd - kMetadataStart, MAP_FIXED_NOREPLACE);
  mapZeroed(kPermanentStart, kHeapEnd - kPermanentStart, MAP_FIXED_NOREPLACE);
}

void* reserveMemory(size_t size) { return mapZeroed(0, size, 0); }

void releaseMemory(uintptr_t start, uintptr_t end) {
  const uintptr_t firstPage = roundUp(start, kPageSize);
  const uintptr_t lastPage = end & ~(kPageSize - 1);
  if (firstPage >= lastPage) {
    std::memset(reinterpret_cast<void*>(start), 0, end - start);
    return;
  }
  std::memset(reinterpret_cast<void*>(start), 0, firstPage - start);
  std::memset(reinterpret_cast<void*>(lastPage), 0, end - lastPage);
  // Mapping afresh, unlike MADV_DONTNEED, also zeroes pages that came from the image file.
  mapZeroed(firstPage, lastPage - firstPage, MAP_FIXED);
}

}  // namespace nib
