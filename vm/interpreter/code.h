// A translated method: its instructions, and the tables that lead from them back to the bytecode.
#pragma once

#include <cstdint>
#include <span>

#include "vm/classes/class.h"
#include "vm/interpreter/frame.h"

namespace nib {

// One instruction in register form. operations.h says what the operands of each mean.
//
//   0          4          8         10        12        14        16
//   | handler  | constant | third   | second  | first   | result  |
//                         |<--- immediate --->|
//              |<---------- wide ------------>|
//
// The argument registers of a call start at `second` and run on into as many more instructions as they need.
// The last of those holds the call's `result`, which is where a return looks for it.
struct Instruction {
  uint32_t handler;
  uint32_t constant;
  uint16_t third;
  uint16_t second;
  uint16_t first;
  uint16_t result;

  uint32_t immediate() const { return *reinterpret_cast<const uint32_t*>(&third); }
  void setImmediate(uint32_t value) { *reinterpret_cast<uint32_t*>(&third) = value; }

  uint64_t wide() const {
    uint64_t value = 0;
    __builtin_memcpy(&value, reinterpret_cast<const char*>(this) + offsetof(Instruction, constant),
                     sizeof value);
    return value;
  }
  void setWide(uint64_t value) {
    constant = static_cast<uint32_t>(value);
    setImmediate(value >> 32);
  }

  uint16_t* arguments() { return reinterpret_cast<uint16_t*>(this) + kFirstArgument; }
  const uint16_t* arguments() const { return reinterpret_cast<const uint16_t*>(this) + kFirstArgument; }
  static constexpr size_t lengthOfCall(size_t argumentSlots) {
    return (kFirstArgument + argumentSlots) / 8 + 1;
  }

  static constexpr size_t kFirstArgument = 5;
};

// The registers that hold references while an instruction is in progress: the first 31 as a bit each, or with
// the top bit set, the short address of a count of words followed by that many 32-bit words.
class ReferenceMap {
 public:
  ReferenceMap() = default;
  static ReferenceMap of(std::span<const uint32_t> words);

  template <class Visit>
  void forEachRegister(Visit visit) const {
    const uint32_t* stored = fromShortAddress<const uint32_t>(bits_ & ~kOutOfLine);
    const auto words = (bits_ & kOutOfLine) != 0 ? std::span(stored + 1, *stored) : std::span(&bits_, 1);
    for (size_t index = 0; index < words.size(); ++index) {
      for (uint32_t word = words[index]; word != 0; word &= word - 1) {
        visit(index * 32 + std::countr_zero(word));
      }
    }
  }

 private:
  static constexpr uint32_t kOutOfLine = 1U << 31;

  uint32_t bits_ = 0;
};

struct Position {
  uint16_t bytecodeOffset;
  uint16_t scope;  // 0 for the method itself, else 1 + an index into Code::inlinedCalls
  ReferenceMap references;
};

struct InlinedCall {
  Method* method;
  uint16_t caller;  // a scope
  uint16_t callOffset;
};

// One entry of the exception table, for a run of instructions.
struct CatchRange {
  uint32_t start;
  uint32_t end;
  uint32_t handler;
  uint16_t catchType;
};

// Followed in memory by count + 1 targets, the last being the default, and for LookupSwitch by the sorted
// keys.
struct SwitchTable {
  int32_t lowestKey;
  uint32_t count;

  uint32_t* targets() const { return reinterpret_cast<uint32_t*>(const_cast<SwitchTable*>(this) + 1); }
  int32_t* keys() const { return reinterpret_cast<int32_t*>(targets() + count + 1); }
};

// Where a frame that is looping in an earlier translation can carry on.
struct LoopEntry {
  uint16_t bytecodeOffset;
  uint16_t latest;  // the register that the code there expects to have been forwarded
  uint32_t instruction;
};

// kQuick is the first translation. A method that turns out to be hot gets kOptimized, with inlining and fused
// instructions.
enum class Tier : uint8_t { kQuick, kOptimized };

struct Code {
  std::span<Instruction> instructions;
  const Position* positions;  // one for each instruction
  std::span<const CatchRange> catchRanges;
  std::span<const LoopEntry> loopEntries;
  const InlinedCall* inlinedCalls;
  Code* previous;  // an earlier translation of the method, which frames may still be running
  uint16_t registerCount;
  uint16_t stackRegister;  // the bottom of the operand stack, where a handler finds its exception
  uint16_t lockRegister;   // a synchronized method holds this object's monitor...
  uint16_t lockedFrom;     // ...in the instructions from this index on
  uint16_t samples;        // how often a poll has found it running since it became stale
  uint8_t generation;      // how many translations came before
  bool isStale;            // a translation made now would be better

  const Position& positionOf(const Instruction* instruction) const {
    return positions[instruction - instructions.data()];
  }
};

// The translation of the method that the instruction belongs to.
inline Code* codeContaining(const Method* method, const Instruction* instruction) {
  Code* code = method->code;
  while (static_cast<size_t>(instruction - code->instructions.data()) >= code->instructions.size()) {
    code = code->previous;
  }
  return code;
}

// The state of one invokeinterface, invokedynamic or signature polymorphic call.
struct CallSite {
  uint32_t receiverClass;  // of the last interface call
  uint32_t target;         // the Method that it ran; for the other kinds, the linked one
  Method* resolved;
  Class* interface;
  Root appendix;
  uint16_t bytecodeOffset;
  uint16_t misses;
  CallSite* next;
};

}  // namespace nib
