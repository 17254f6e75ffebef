// Intrinsics that carry out an access mode of a var handle on a field or an array element. Their arguments
// are the handle, the coordinates and the values. They decline any other handle, and any access that would
// throw.
#pragma once

#include "vm/natives/native.h"

namespace nib {

// An access mode without its ordering, which has no effect while all threads share one OS thread.
enum class VariableAction : uint8_t {
  kGet,
  kSet,
  kCompareAndSet,
  kCompareAndExchange,
  kGetAndSet,
  kAdd,
  kOr,
  kAnd,
  kXor
};

enum class VariablePlace : uint8_t {
  kStatic,
  kField,
  kElement,
  kBytes,  // a byte array seen as one of a wider type; for plain reads and writes
};

constexpr size_t valueCountOf(VariableAction action) {
  if (action == VariableAction::kGet) {
    return 0;
  }
  return action == VariableAction::kCompareAndSet || action == VariableAction::kCompareAndExchange ? 2 : 1;
}

struct HandledVariable {
  Ref holder;
  size_t offset = 0;
  uint32_t sizeShift = 0;
};

// The field or element that a handle would reach with these coordinates, of which it ignores those that it
// does not have. The holder is null if the intrinsics would decline.
HandledVariable variableOfHandle(Ref handle, Ref holder, int32_t index);

// Null if there is none. With `castsResult` the type is 'L', and one more argument is the Class that the
// result must have.
NativeFunction varHandleIntrinsic(VariableAction action, VariablePlace place, char type, bool castsResult);

}  // namespace nib
