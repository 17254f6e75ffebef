// String.length and String.charAt, which every parser calls for each character.
#pragma once

#include "vm/interpreter/handlers/calls.h"
#include "vm/interpreter/string_layout.h"

namespace nib::handlers {

struct LengthOfString : ReadsArguments<1> {
  NIB_HANDLER {
    const Ref string = argument<Ref>(step, 0);
    if (!string) [[unlikely]] {
      return leaveFor<throwNullPointer>(step);
    }
    return step.produce(string.get<Ref>(stringOffsets.value).length() >>
                        string.get<uint8_t>(stringOffsets.coder));
  }
};

struct CharacterOfString : ReadsArguments<2> {
  NIB_HANDLER {
    const Ref string = argument<Ref>(step, 0);
    if (!string) [[unlikely]] {
      return leaveFor<throwNullPointer>(step);
    }
    const Ref bytes = string.get<Ref>(stringOffsets.value);
    const auto coder = string.get<uint8_t>(stringOffsets.coder);
    const auto index = argument<uint32_t>(step, 1);
    if (index >= static_cast<uint32_t>(bytes.length()) >> coder) [[unlikely]] {
      return callAfterDeclining(step.pc, step.registers);
    }
    return step.produce(coder == 0 ? char16_t{bytes.elements<uint8_t>()[index]}
                                   : bytes.elements<char16_t>()[index]);
  }
};

}  // namespace nib::handlers
