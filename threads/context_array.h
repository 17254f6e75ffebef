// Slots of the context array.
#pragma once

#include <vector>

#include "threads/context.h"

namespace nib::threads {

// `construct` makes the type that is derived from Context in a slot of `size` bytes.
void configureContexts(size_t size, Context* (*construct)(void* slot));

// A fresh context with a stack, not yet started. Null if either has run out.
Context* allocateContext(size_t stackSize);
void freeContext(Context& context);

// Slots from 1 to contextCount() have been used. Those of dead threads are still valid.
uint32_t contextCount();
Context& contextAt(uint32_t index);

// The contexts that have run since the caller last took them off this list and cleared their isRecent. A
// collector need not look again at the stacks of the others.
std::vector<Context*>& recentContexts();

inline void markRecent(Context& context) {
  if (!context.isRecent) [[unlikely]] {
    context.isRecent = true;
    recentContexts().push_back(&context);
  }
}

}  // namespace nib::threads
