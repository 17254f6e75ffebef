// Instructions on their way to becoming a Code: they still have operations for handlers and labels for
// addresses.
#pragma once

#include <algorithm>
#include <vector>

#include "vm/interpreter/code.h"
#include "vm/interpreter/operations.h"
#include "vm/translator/flow.h"

namespace nib::translator {

using Label = uint32_t;
inline constexpr uint32_t kNowhere = UINT32_MAX;

struct Emitted {
  Operation operation;
  Instruction operands{};
  Position position{};
  Label target = kNowhere;      // for a switch, an index into Assembly::switches
  BlockIndex block = kNoBlock;  // of the outermost method; its handlers cover the instruction
  uint32_t firstArgument = 0;   // of a call, in Assembly::arguments
  uint16_t argumentCount = 0;
  uint16_t latestOnEntry = 0;  // the register whose value is forwarded to here, if any
  Forwarded forwarded = Forwarded::kNothing;
  bool isCold = false;         // rarely runs, so it goes behind the rest
  bool consumesFirst = false;  // nothing reads the register `first` after this branch

  bool isSwitch() const {
    return operation == Operation::kTableSwitch || operation == Operation::kLookupSwitch;
  }
};

struct PendingSwitch {
  std::vector<int32_t> keys;   // of a TableSwitch, the lowest alone
  std::vector<Label> targets;  // the default is last
};

struct Assembly {
  std::vector<Emitted> code;
  std::vector<uint32_t> labels;  // indexes into `code`
  std::vector<uint16_t> arguments;
  std::vector<PendingSwitch> switches;
  std::vector<InlinedCall> inlinedCalls;
  uint32_t prologueLength = 0;  // after so many instructions a synchronized method holds its monitor

  // The first of `count` new labels. The outermost method's blocks are the first labels of all.
  Label newLabels(size_t count) {
    labels.resize(labels.size() + count, kNowhere);
    return labels.size() - count;
  }

  // Calls visit(Label&) for each place that the instruction can jump to.
  template <class Visit>
  void forEachTarget(Emitted& emitted, Visit visit) {
    if (emitted.isSwitch()) {
      std::ranges::for_each(switches[emitted.target].targets, visit);
    } else if (emitted.target != kNowhere) {
      visit(emitted.target);
    }
  }
};

// Short-circuits jumps, drops what cannot be reached and moves cold code to the end. Each block must end in
// an explicit jump.
void straightenJumps(Assembly& assembly, const Flow& flow);

// Finds the operands that are the latest result on every path that leads to them.
void forwardResults(Assembly& assembly, const Flow& flow, bool hasArguments);

// Lays the instructions out in the metadata arena.
Code* assemble(const Assembly& assembly, const Flow& flow, Tier tier);

}  // namespace nib::translator
