#include "vm/exploration/cheap_forks.h"

#include <elf.h>
#include <malloc.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/prctl.h>

#include <cstdlib>
#include <cstring>
#include <span>

#include "vm/support/address_space.h"
#include "vm/support/metadata.h"

namespace nib::exploration {
namespace {

#ifdef NIB_SANITIZE
constexpr bool kIsSanitized = true;
#else
constexpr bool kIsSanitized = false;
#endif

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

// The copy takes the original's place in one step, so this may move the very code that runs.
void moveToHugePage(uintptr_t address, int protection) {
  void* area = mmap(nullptr, 2 * kHugePageSize, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (area == MAP_FAILED) {
    return;
  }
  auto* original = reinterpret_cast<void*>(address);
  auto* copy = reinterpret_cast<void*>(roundUp(reinterpret_cast<uintptr_t>(area), kHugePageSize));
  madvise(copy, kHugePageSize, MADV_HUGEPAGE);
  std::memcpy(copy, original, kHugePageSize);
  if (mprotect(copy, kHugePageSize, protection) == 0) {
    mremap(copy, kHugePageSize, kHugePageSize, MREMAP_MAYMOVE | MREMAP_FIXED, original);
  }
  munmap(area, 2 * kHugePageSize);
}

// A fork inherits a huge page as one entry of its page table. It would have to copy those of small pages, and
// fault in those of a file again.
void moveToHugePages(uintptr_t start, uintptr_t end, int protection) {
  for (uintptr_t page = roundUp(start, kHugePageSize); page + kHugePageSize <= end; page += kHugePageSize) {
    moveToHugePage(page, protection);
  }
}

// The executable's first segments, for as long as they are read-only and adjoin.
void moveCodeToHugePages() {
  const std::span segments(reinterpret_cast<const Elf64_Phdr*>(getauxval(AT_PHDR)), getauxval(AT_PHNUM));
  uintptr_t start = 0;
  uintptr_t end = 0;
  for (const Elf64_Phdr& segment : segments) {
    if (segment.p_type != PT_LOAD) {
      continue;
    }
    if ((segment.p_flags & PF_W) != 0 || (end != 0 && segment.p_vaddr > roundUp(end, kPageSize))) {
      break;
    }
    start = start != 0 ? start : segment.p_vaddr;
    end = segment.p_vaddr + segment.p_memsz;
  }
  moveToHugePages(start, end, PROT_READ | PROT_EXEC);
}

}  // namespace

void avoidHugePages() { prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0); }

void prepareForManyForks() {
  if (kIsSanitized) {
    return;  // Its allocator has no top, and it forbids reading between constants.
  }
  takeFreedChunks();
  prctl(PR_SET_THP_DISABLE, 0, 0, 0, 0);
  moveCodeToHugePages();
  moveToHugePages(kMetadataStart, metadata::top(), PROT_READ | PROT_WRITE);
  avoidHugePages();
}

}  // namespace nib::exploration
