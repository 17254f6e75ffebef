// The switch from one stack to another. Only the scheduler uses it.
#pragma once

#include "threads/context.h"

namespace nib::threads {

// Arranges that the first switch to the context calls `entry`, which must not return.
void prepareToRun(Context& context, void (*entry)());

// Makes `next` current. Returns when another thread switches back; a dead thread is freed instead.
void switchTo(Context& next);

}  // namespace nib::threads
