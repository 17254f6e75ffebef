// Where the VM's memory lives. Every region has a fixed address, so a pointer into one means the same in
// every process and the start-up image needs no relocation.
//
//   0x0040'0000  executable    handlers and natives, named by 32-bit addresses
//   0x5000'0000  metadata      classes, symbols and translated code, named by 32-bit addresses
//   0x8000'0000  permanent  \  objects that never move: class mirrors with their statics, and root cells
//   0xa000'0000  old         | offsets from kHeapBase; a reference is such an offset divided by 8
// 0x7'c000'0000  young      /
#pragma once

#include <cstddef>
#include <cstdint>

namespace nib {

inline constexpr size_t kKiB = 1024;
inline constexpr size_t kMiB = 1024 * kKiB;
inline constexpr size_t kGiB = 1024 * kMiB;
inline constexpr size_t kPageSize = 4 * kKiB;
inline constexpr size_t kHugePageSize = 2 * kMiB;

#ifdef NIB_SANITIZE
inline constexpr uintptr_t kHeapBase = 0x2000'0000'0000;  // AddressSanitizer's shadow starts at 2 GiB.
#else
inline constexpr uintptr_t kHeapBase = 0;
#endif

inline constexpr uintptr_t kMetadataStart = 0x5000'0000;
inline constexpr uintptr_t kMetadataEnd = 0x7f00'0000;
inline constexpr uintptr_t kPermanentStart = kHeapBase + 0x8000'0000;
inline constexpr uintptr_t kOldStart = kHeapBase + 0xa000'0000;
inline constexpr uintptr_t kYoungStart = kHeapBase + 0x7'c000'0000;
inline constexpr uintptr_t kHeapEnd = kHeapBase + 0x8'0000'0000;

constexpr size_t roundUp(size_t value, size_t powerOfTwo) {
  return (value + powerOfTwo - 1) & ~(powerOfTwo - 1);
}

// The 32-bit name of metadata or of a function in the executable, and back.
template <class T>
uint32_t shortAddress(T* pointer) {
  return static_cast<uint32_t>(reinterpret_cast<uintptr_t>(pointer));
}

template <class T>
T* fromShortAddress(uint32_t address) {
  return reinterpret_cast<T*>(static_cast<uintptr_t>(address));
}

// Reserves the regions above. Pages are committed when they are first touched.
void reserveAddressSpace();

// Reserves zeroed memory at an address of the kernel's choice, for a side table.
void* reserveMemory(size_t size);

// Zeroes a range, returning its whole pages to the kernel.
void releaseMemory(uintptr_t start, uintptr_t end);

}  // namespace nib

// Marks a global as part of the start-up image. It may point only into the regions above, and its type must
// need no destructor.
#define NIB_IMAGE_STATE [[gnu::section("nib_image")]] constinit
