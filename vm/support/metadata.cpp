#include "vm/support/metadata.h"

#include <algorithm>
#include <array>
#include <bit>

#include "vm/support/address_space.h"
#include "vm/support/fatal.h"

namespace nib::metadata {
namespace {

struct FreeBlock {
  FreeBlock* next;
};

// Kept back from class definition for the JDK's classes, and the code of those that are already loaded.
constexpr size_t kArenaReserve = 64 * kMiB;

NIB_IMAGE_STATE uintptr_t arenaTop = kMetadataStart;
NIB_IMAGE_STATE std::array<FreeBlock*, 32> freeBlocks{};

size_t sizeClassOf(size_t size) { return std::bit_width(std::max(size, sizeof(FreeBlock)) - 1); }

}  // namespace

void* allocate(size_t size) {
  const uintptr_t start = roundUp(arenaTop, size % 16 == 0 ? 16 : 8);
  if (size > kMetadataEnd - start) {
    fatal("the {} MiB for class metadata are used up", (kMetadataEnd - kMetadataStart) / kMiB);
  }
  arenaTop = start + size;
  return reinterpret_cast<void*>(start);
}

void* allocateReusable(size_t size) {
  const size_t sizeClass = sizeClassOf(size);
  if (FreeBlock* block = freeBlocks.at(sizeClass)) {
    freeBlocks[sizeClass] = block->next;
    return block;
  }
  return allocate(size_t{1} << sizeClass);
}

void release(void* memory, size_t size) {
  FreeBlock*& list = freeBlocks[sizeClassOf(size)];
  list = new (memory) FreeBlock{list};
}

void undoAllocation(std::span<const uint8_t> memory) {
  const auto start = reinterpret_cast<uintptr_t>(memory.data());
  if (start + memory.size() == arenaTop) {
    releaseMemory(start, arenaTop);
    arenaTop = start;
  }
}

uintptr_t top() { return arenaTop; }

bool nearlyFull() { return arenaTop > kMetadataEnd - kArenaReserve; }

}  // namespace nib::metadata
