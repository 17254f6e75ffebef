// Throwable and StackTraceElement, over runtime/backtrace.h.
#include "vm/natives/native.h"
#include "vm/runtime/backtrace.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/null_pointer_message.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

Result<Ref> fillInStackTrace(const Handle& self) {
  // A full heap costs an exception its trace, but does not replace it.
  if (fillInBacktrace(self).failed()) {
    catchException();
  }
  return *self;
}

Status initStackTraceElements(const Handle& elements, const Handle& throwable) {
  for (size_t index = 0; index < std::min<size_t>(elements->length(), backtraceOf(throwable).size());
       ++index) {
    const BacktraceEntry entry = backtraceOf(throwable)[index];
    TRY(fillStackTraceElement(elements->element(index), entry.method(), entry.bytecodeOffset));
  }
  return {};
}

Result<Ref> getExtendedMessage(Ref self) {
  const std::span<const BacktraceEntry> trace = backtraceOf(self);
  if (trace.empty() || trace.front().calledHiddenFrame) {
    return Ref();
  }
  const std::string message = describeNullPointer(trace.front().method(), trace.front().bytecodeOffset);
  return message.empty() ? Ref() : newString(message);
}

NIB_NATIVES(nullPointerNatives, "java/lang/NullPointerException",
            native<getExtendedMessage>("getExtendedNPEMessage"));
NIB_NATIVES(throwableNatives, "java/lang/Throwable",
            native<fillInStackTrace>("fillInStackTrace", "(I)Ljava/lang/Throwable;"));
NIB_NATIVES(stackTraceElementNatives, "java/lang/StackTraceElement",
            native<initStackTraceElements>("initStackTraceElements"));

}  // namespace
}  // namespace nib
