#include "vm/exploration/cheap_forks.h"

#include <fcntl.h>
#include <link.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <span>
#include <string_view>

namespace nib::exploration {
namespace {

constexpr size_t kStepOfChunkSizes = 16;
constexpr size_t kLargestCachedChunk = 1024;
constexpr size_t kMostChunksOfOneSize = 1000;

// malloc reuses freed chunks, and each lies on a page of its own that a fork would have to copy. With those
// taken, a fork's allocations lie side by side at the top of the arena.
void takeFreedChunks() {
  static constinit void* taken = nullptr;  // a list, through their first words
  for (size_t size = kLargestCachedChunk; size > 0; size -= kStepOfChunkSizes) {
    const size_t roomAtTop = mallinfo2().keepcost;
    for (size_t count = 0; count < kMostChunksOfOneSize && mallinfo2().keepcost == roomAtTop; ++count) {
      if (auto* chunk = static_cast<void**>(std::malloc(size))) {
        *chunk = taken;
        taken = chunk;
      }
    }
  }
}

// Linux leaves a file's mapping out of a fork's page tables unless some page of it has been written. Writing
// a byte back, as a debugger would, therefore lets forks inherit the pages instead of faulting them in.
void passOnSegment(int memory, uintptr_t address, size_t size) {
  const size_t offsetInPage = address % static_cast<size_t>(getpagesize());
  auto* start = reinterpret_cast<char*>(address - offsetInPage);
  if (pwrite(memory, start, 1, static_cast<off_t>(address - offsetInPage)) == 1) {
    madvise(start, offsetInPage + size, MADV_POPULATE_READ);
  }
}

// Of the shared libraries, a schedule uses only the C library enough for this to pay.
void passOnCode() {
  int memory = open("/proc/self/mem", O_WRONLY | O_CLOEXEC);
  if (memory < 0) {
    return;
  }
  const auto visit = [](dl_phdr_info* object, size_t /*size*/, void* descriptor) {
    const std::string_view name = object->dlpi_name;
    for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
      const bool isWanted = name.empty() || name.find("/libc.so") != std::string_view::npos;
      if (isWanted && segment.p_type == PT_LOAD && (segment.p_flags & PF_W) == 0) {
        passOnSegment(*static_cast<int*>(descriptor), object->dlpi_addr + segment.p_vaddr, segment.p_memsz);
      }
    }
    return 0;
  };
  dl_iterate_phdr(visit, &memory);
  close(memory);
}

}  // namespace

void prepareForManyForks() {
  takeFreedChunks();
  passOnCode();
}

}  // namespace nib::exploration
