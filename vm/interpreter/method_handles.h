// The path from a MethodHandle or a MemberName to its Method, short enough for a handler.
#pragma once

#include "vm/classes/class.h"

namespace nib {

// Set before any instruction that needs them is bound.
struct MethodHandleOffsets {
  uint32_t form;      // MethodHandle.form
  uint32_t vmEntry;   // LambdaForm.vmentry
  uint32_t vmTarget;  // MemberName.vmTarget
};
extern constinit MethodHandleOffsets methodHandleOffsets;

inline Method* targetOfMemberName(Ref name) { return name.get<Method*>(methodHandleOffsets.vmTarget); }

inline Method* targetOfMethodHandle(Ref handle) {
  return targetOfMemberName(handle.get<Ref>(methodHandleOffsets.form).get<Ref>(methodHandleOffsets.vmEntry));
}

}  // namespace nib
