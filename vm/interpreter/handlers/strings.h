// String.length and String.charAt, which every parser calls for each character.
#pragma once

#include "vm/interpreter/handlers/calls.h"
#include "vm/interpreter/string_layout.h"

namespace nib::handlers {

struct LengthOfString {
  NIB_HANDLER {
    const Ref string = receiverOf(pc, registers);
    if (!string) [[unlikely]] {
      NIB_TAIL outOfLine<throwNullPointer>(pc, registers);
    }
    const Ref bytes = string.get<Ref>(stringOffsets.value);
    registers[pc->result] = Slot::of(bytes.length() >> string.get<uint8_t>(stringOffsets.coder));
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

struct CharacterOfString {
  NIB_HANDLER {
    const Ref string = receiverOf(pc, registers);
    if (!string) [[unlikely]] {
      NIB_TAIL outOfLine<throwNullPointer>(pc, registers);
    }
    const Ref bytes = string.get<Ref>(stringOffsets.value);
    const uint8_t coder = string.get<uint8_t>(stringOffsets.coder);
    const auto index = static_cast<uint32_t>(registers[pc->arguments()[1]].as<int32_t>());
    if (index >= static_cast<uint32_t>(bytes.length()) >> coder) [[unlikely]] {
      NIB_TAIL callAfterDeclining(pc, registers);
    }
    registers[pc->result] =
        Slot::of<char16_t>(coder == 0 ? bytes.elements<uint8_t>()[index] : bytes.elements<char16_t>()[index]);
    NIB_TAIL Next::run(pc + 1, registers);
  }
};

}  // namespace nib::handlers
