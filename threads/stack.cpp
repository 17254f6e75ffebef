#include "threads/stack.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <string_view>
#include <vector>

#include "threads/budget.h"
#include "threads/context.h"

#ifdef NIB_SANITIZE
#include <sanitizer/asan_interface.h>
#endif

namespace nib::threads {
namespace {

// Linux 6.13 added these. Unlike mprotect they split no mapping, so vm.max_map_count does not limit them.
constexpr int kInstallGuardAdvice = 102;
constexpr int kRemoveGuardAdvice = 103;

constexpr size_t kStackKiB = 1024;
constexpr size_t kReserveSize = 64 * kStackKiB;
constexpr size_t kJavaShareOfFirstPage = kStackKiB;
constexpr size_t kStacksPerMapping = 32;

// So many free stacks keep their pages. Those of the others go back to the kernel in time.
constexpr size_t kMostWarmStacks = 128;

#ifdef NIB_SANITIZE
constexpr size_t kNativeScale = 4;
#else
constexpr size_t kNativeScale = 1;
#endif

constinit size_t pageSize = 0;
constinit size_t usualJavaSize = 0;
constinit size_t liftedSize = 0;  // the yellow guard and the reserve
constinit bool hasGuardAdvice = true;
constinit std::vector<Stack> warmStacks;
constinit std::vector<Stack> coldStacks;
constinit std::byte* unusedSlots = nullptr;
constinit size_t unusedSlotCount = 0;
constinit struct sigaction earlierFaultAction {};

size_t wholePages(size_t size) { return (size + pageSize - 1) / pageSize * pageSize; }
size_t nativeSizeFor(size_t javaSize) {
  return wholePages(std::max(javaSize / 2, 256 * kStackKiB) * kNativeScale);
}
size_t tailSize() { return liftedSize + pageSize; }
size_t slotSizeFor(size_t javaSize) { return nativeSizeFor(javaSize) + javaSize + tailSize(); }

bool installGuard(std::byte* start, size_t size) {
  if (hasGuardAdvice) {
    if (madvise(start, size, kInstallGuardAdvice) == 0) {
      return true;
    }
    if (errno == ENOMEM) {
      return false;
    }
    hasGuardAdvice = false;
  }
  return mprotect(start, size, PROT_NONE) == 0;
}

bool removeGuard(std::byte* start, size_t size) {
  if (hasGuardAdvice) {
    return madvise(start, size, kRemoveGuardAdvice) == 0;
  }
  madvise(start, size, kRemoveGuardAdvice);  // in case the advice worked when this stack was made
  return mprotect(start, size, PROT_READ | PROT_WRITE) == 0;
}

std::byte* mapStacks(size_t size) {
  void* memory =
      mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) {
    return nullptr;
  }
  madvise(memory, size, MADV_NOHUGEPAGE);
  return static_cast<std::byte*>(memory);
}

// One stack's red guard is the guard below the next, so each needs one run of guard pages, and only the first
// of a mapping needs another.
std::byte* mapSlots(size_t size) {
  std::byte* memory = mapStacks(pageSize + size);
  if (memory != nullptr && !installGuard(memory, pageSize)) {
    munmap(memory, pageSize + size);
    return nullptr;
  }
  return memory != nullptr ? memory + pageSize : nullptr;
}

void unmapLargeSlot(std::byte* slot, size_t javaSize) {
  munmap(slot - pageSize, pageSize + slotSizeFor(javaSize));
}

Stack layOut(std::byte* slot, size_t javaSize) {
  std::byte* middle = slot + nativeSizeFor(javaSize);
  std::byte* limit = middle + javaSize;
  if (!installGuard(limit, tailSize())) {
    return {};
  }
  return {.nativeLimit = slot, .base = middle - kJavaShareOfFirstPage, .limit = limit};
}

Stack newUsualStack() {
  const size_t slotSize = slotSizeFor(usualJavaSize);
  for (size_t count = kStacksPerMapping; unusedSlotCount == 0 && count > 0; count /= 2) {
    unusedSlots = mapSlots(count * slotSize);
    unusedSlotCount = unusedSlots != nullptr ? count : 0;
  }
  if (unusedSlotCount == 0) {
    return {};
  }
  const Stack stack = layOut(unusedSlots, usualJavaSize);
  if (stack.base != nullptr) {
    unusedSlots += slotSize;
    --unusedSlotCount;
  }
  return stack;
}

Stack newLargeStack(size_t javaSize) {
  std::byte* slot = mapSlots(slotSizeFor(javaSize));
  if (slot == nullptr) {
    return {};
  }
  const Stack stack = layOut(slot, javaSize);
  if (stack.base == nullptr) {
    unmapLargeSlot(slot, javaSize);
  }
  return stack;
}

void handleFault(int number, siginfo_t* information, void* /*registers*/) {
  const auto* address = static_cast<const std::byte*>(information->si_addr);
  if (current != nullptr && current->stack.base != nullptr) {
    Stack& stack = current->stack;
    const int interruptedErrno = errno;
    if (address >= stack.limit && address < stack.limit + liftedSize &&
        removeGuard(stack.limit, liftedSize)) {
      stack.isGuardLifted = true;
      budget = -1;
      errno = interruptedErrno;
      return;
    }
    if (address >= stack.nativeLimit - pageSize && address < stack.limit + tailSize()) {
      constexpr std::string_view kMessage =
          "nib: a thread has overrun its stack beyond recovery; raise -Xss\n";
      [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
    }
  }
  // A real fault happens again on return, and then takes its usual course.
  sigaction(number, &earlierFaultAction, nullptr);
  if (information->si_code <= 0) {
    raise(number);
  }
}

void installFaultHandler() {
  constexpr size_t kSignalStackSize = 256 * kStackKiB;
  const stack_t signalStack{.ss_sp = mapStacks(kSignalStackSize), .ss_flags = 0, .ss_size = kSignalStackSize};
  sigaltstack(&signalStack, nullptr);
  struct sigaction action {};
  action.sa_sigaction = handleFault;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  struct sigaction earlier {};
  sigaction(SIGSEGV, &action, &earlier);
  if (earlier.sa_sigaction != handleFault) {
    earlierFaultAction = earlier;
  }
}

}  // namespace

void configureStacks(size_t size, size_t guardPages) {
  pageSize = getpagesize();
  usualJavaSize = wholePages(size);
  liftedSize = guardPages * pageSize + wholePages(kReserveSize);
  installFaultHandler();
}

Stack acquireStack(size_t size) {
  if (size > usualJavaSize) {
    return newLargeStack(wholePages(size));
  }
  std::vector<Stack>& free = warmStacks.empty() ? coldStacks : warmStacks;
  if (free.empty()) {
    return newUsualStack();
  }
  const Stack stack = free.back();
  free.pop_back();
  return stack;
}

void releaseStack(Stack& stack) {
#ifdef NIB_SANITIZE
  // The thread's last frames never returned.
  constexpr size_t kLastFrames = 16 * kStackKiB;
  ASAN_UNPOISON_MEMORY_REGION(stack.base - kLastFrames, kLastFrames);
#endif
  const size_t javaSize = stack.limit - stack.base - kJavaShareOfFirstPage;
  if (javaSize != usualJavaSize) {
    unmapLargeSlot(stack.nativeLimit, javaSize);
  } else {
    rearmGuard(stack);
    warmStacks.push_back(stack);
  }
  stack = {};
}

bool trimFreeStacks() {
  if (warmStacks.size() <= kMostWarmStacks) {
    return false;
  }
  const Stack stack = warmStacks.back();
  warmStacks.pop_back();
  madvise(stack.nativeLimit, stack.limit - stack.nativeLimit, MADV_DONTNEED);
  coldStacks.push_back(stack);
  return true;
}

void rearmGuard(Stack& stack) {
  if (stack.isGuardLifted) {
    installGuard(stack.limit, liftedSize);
    stack.isGuardLifted = false;
  }
}

}  // namespace nib::threads
