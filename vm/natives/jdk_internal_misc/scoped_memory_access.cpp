// Closing a shared scope of the foreign memory API.
#include <algorithm>

#include "threads/context_array.h"
#include "vm/natives/native.h"
#include "vm/runtime/stack_walker.h"

namespace nib {
namespace {

constexpr const char* kScopedAccess = "jdk/internal/misc/ScopedMemoryAccess";

// Whether the thread was preempted between checking this scope and touching its memory. Both happen in a
// method of ScopedMemoryAccess that has the scope among its arguments, and calls only a few frames deep.
bool isAccessing(const JavaThread& thread, Ref scope) {
  constexpr int kDeepestAccess = 10;
  StackWalker frame(thread);
  for (int depth = 0; depth < kDeepestAccess && frame.next(); ++depth) {
    const Method* method = frame.method();
    if (method->owner->name == kScopedAccess && method->name.view().ends_with("Internal")) {
      const std::span arguments(frame.physicalFrame().registers, method->argumentSlots);
      return frame.isInlined() ||
             std::ranges::any_of(arguments, [scope](Slot slot) { return slot.as<Ref>() == scope; });
    }
  }
  return false;
}

// On false, the library keeps the scope open and throws IllegalStateException.
bool closeScope(Ref /*self*/, Ref scope) {
  for (uint32_t index = 1; index <= threads::contextCount(); ++index) {
    const auto& thread = static_cast<const JavaThread&>(threads::contextAt(index));
    if (thread.object && isAccessing(thread, scope)) {
      return false;
    }
  }
  return true;
}

NIB_NATIVES(scopedAccessNatives, kScopedAccess, native<closeScope>("closeScope0"));

}  // namespace
}  // namespace nib
