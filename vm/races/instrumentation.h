// The Observe instructions that the translator puts before accesses, and before the calls that stand for
// accesses. At its first run each finds out what it precedes, and takes the handler for that.
#pragma once

#include "vm/interpreter/slow_paths.h"
#include "vm/races/library.h"

namespace nib::races {

void instrumentMethods(bool isStepped);

// Null if the instruction names no field, or one that has not been resolved.
const Field* resolvedFieldAt(const Method& method, classfile::Bytes bytecode, uint32_t offset);

// Does the work of the first run for the Observe instructions of a translated method, unless that would load
// or initialize a class.
Status bindObserversEarly(const Method& method);

enum class Storage : uint8_t { kField, kStatic, kElement };

// An Observe before an access holds the field's offset or the element's size shift in `constant`, the place
// of its last run in `immediate`, and a static field's mirror in the last four bytes.
inline uint32_t& mirrorOperand(Pc pc) {
  return *reinterpret_cast<uint32_t*>(const_cast<uint16_t*>(&pc->first));
}

// access_handlers.cpp. These give short addresses.
uint32_t accessHandler(Treatment treatment, Storage storage, bool isNarrow, bool isWrite, bool isStepped);
uint32_t skippingHandler();
uint32_t callHandler();

// observed_calls.cpp
bool isObservedCall(const Method& caller, uint16_t poolIndex);
void bindObservedCall(const Method& caller, uint16_t poolIndex, Instruction& observe);
SlowPath observeCall;

}  // namespace nib::races
