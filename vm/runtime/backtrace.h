// Stack traces. A Throwable records only methods and bytecode offsets, in a long[]; names and lines are
// looked up if someone asks for them.
#pragma once

#include <span>

#include "vm/classes/class.h"
#include "vm/support/result.h"
#include "vm/threads/java_thread.h"

namespace nib {

inline constexpr size_t kDeepestBacktrace = 1024;

struct BacktraceEntry {
  uint32_t methodAddress;
  uint16_t bytecodeOffset;
  bool calledHiddenFrame;  // of the first entry only: the real top frame was left out

  Method* method() const { return fromShortAddress<Method>(methodAddress); }
};

static_assert(sizeof(BacktraceEntry) == sizeof(int64_t));

// Records the current stack, without hidden frames and without those that are building the Throwable.
Status fillInBacktrace(const Handle& throwable);

// Newest first. Like a Ref, the span must not live across an allocation.
std::span<const BacktraceEntry> backtraceOf(Ref throwable);

Status fillStackTraceElement(const Handle& element, const Method* method, uint32_t bytecodeOffset);
Result<Ref> newStackTraceElement(const Method* method, uint32_t bytecodeOffset);

// A StackTraceElement[] of the thread's newest visible frames.
Result<Ref> stackTraceOf(const JavaThread& thread, size_t limit = kDeepestBacktrace);

// Whether the method is part of a reflective or method handle call, and so is nobody's caller.
bool isCallMachinery(const Method* method);

}  // namespace nib
