#include "threads/context_array.h"

#include <sys/mman.h>

namespace nib::threads {
namespace {

constinit std::byte* slots = nullptr;
constinit size_t slotSize = 0;
constinit uint32_t slotsUsed = 0;
Context* (*constructContext)(void* slot) = nullptr;
constinit std::vector<uint32_t> freeIndices;
constinit std::vector<Context*> recent;

}  // namespace

constinit Context* current = nullptr;
constinit uint32_t currentId = 0;

void configureContexts(size_t size, Context* (*construct)(void* slot)) {
  if (slots != nullptr) {
    munmap(slots, slotSize * (kMostThreads + 1));
  }
  void* memory = mmap(nullptr, size * (kMostThreads + 1), PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  slots = memory != MAP_FAILED ? static_cast<std::byte*>(memory) : nullptr;
  slotSize = size;
  slotsUsed = 0;
  constructContext = construct;
  freeIndices.clear();
  recent.clear();
}

Context* allocateContext(size_t stackSize) {
  if (slots == nullptr || (freeIndices.empty() && slotsUsed == kMostThreads)) {
    return nullptr;
  }
  const Stack stack = acquireStack(stackSize);
  if (stack.base == nullptr) {
    return nullptr;
  }
  uint32_t id = 0;
  bool isRecent = false;
  if (freeIndices.empty()) {
    id = ++slotsUsed;
  } else {
    const Context& dead = contextAt(freeIndices.back());
    freeIndices.pop_back();
    id = (dead.id + (1U << kIndexBits)) % (1U << kIdBits);
    isRecent = dead.isRecent;
  }
  const uint32_t index = id & kMostThreads;
  Context* context = constructContext(slots + index * slotSize);
  context->index = index;
  context->id = id;
  context->isRecent = isRecent;
  context->stack = stack;
  markRecent(*context);
  return context;
}

[[gnu::noinline]] void freeContext(Context& context) {
  releaseStack(context.stack);
  freeIndices.push_back(context.index);
}

uint32_t contextCount() { return slotsUsed; }

Context& contextAt(uint32_t index) { return *reinterpret_cast<Context*>(slots + index * slotSize); }

std::vector<Context*>& recentContexts() { return recent; }

}  // namespace nib::threads
