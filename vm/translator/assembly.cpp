#include "vm/translator/assembly.h"

#include <algorithm>

#include "vm/support/metadata.h"

namespace nib::translator {
namespace {

class Assembler {
 public:
  Assembler(const Assembly& assembly, const Flow& flow) : assembly_(assembly), flow_(flow) {
    starts_.reserve(assembly.code.size() + 1);
    starts_.push_back(0);
    for (const Emitted& emitted : assembly.code) {
      starts_.push_back(starts_.back() + Instruction::lengthOfCall(emitted.argumentCount));
    }
    instructions_ = metadata::makeArray<Instruction>(starts_.back());
  }

  Code* run(Tier tier) {
    const std::span<Position> positions = metadata::makeArray<Position>(instructions_.size());
    for (size_t index = 0; index < assembly_.code.size(); ++index) {
      encode(index,
             tier == Tier::kOptimized ? fusedHandlerAt(index) : handlerOf(assembly_.code[index].operation));
      std::fill(positions.begin() + starts_[index], positions.begin() + starts_[index + 1],
                assembly_.code[index].position);
    }
    auto* code = metadata::make<Code>();
    code->instructions = instructions_;
    code->positions = positions.data();
    code->catchRanges = metadata::copyOf(catchRanges());
    code->loopEntries = metadata::copyOf(tier == Tier::kOptimized ? loopEntries() : std::vector<LoopEntry>());
    code->inlinedCalls = metadata::copyOf(assembly_.inlinedCalls).data();
    code->lockedFrom = assembly_.prologueLength;
    return code;
  }

 private:
  uint32_t unitOf(Label label) const { return starts_[assembly_.labels[label]]; }
  uint32_t addressOf(Label label) const { return shortAddress(&instructions_[unitOf(label)]); }

  void encode(size_t index, uint32_t handler) {
    const Emitted& emitted = assembly_.code[index];
    Instruction& instruction = instructions_[starts_[index]];
    instruction = emitted.operands;
    instruction.handler = handler;
    if (emitted.isSwitch()) {
      instruction.constant = encodeSwitch(assembly_.switches[emitted.target]);
    } else if (emitted.target != kNowhere) {
      instruction.constant = addressOf(emitted.target);
    } else if (emitted.argumentCount > 0) {
      std::copy_n(&assembly_.arguments[emitted.firstArgument], emitted.argumentCount,
                  instruction.arguments());
      instructions_[starts_[index + 1] - 1].result = emitted.operands.result;
    }
  }

  uint32_t encodeSwitch(const PendingSwitch& pending) const {
    const size_t wordCount = pending.targets.size() + pending.keys.size();
    auto* table = new (metadata::allocate(sizeof(SwitchTable) + wordCount * sizeof(uint32_t)))
        SwitchTable{pending.keys[0], static_cast<uint32_t>(pending.targets.size() - 1)};
    std::ranges::transform(pending.targets, table->targets(),
                           [this](Label label) { return addressOf(label); });
    std::ranges::copy(pending.keys, table->keys());
    return shortAddress(table);
  }

  // The longest superinstruction that starts here, or the operation's own handler.
  uint32_t fusedHandlerAt(size_t index) const {
    uint32_t handler = handlerOf(assembly_.code[index].operation, assembly_.code[index].forwarded);
    std::span<const Superinstruction> candidates = superinstructions();
    for (size_t depth = 0; depth < Superinstruction::kLongest && !candidates.empty(); ++depth) {
      const Emitted& emitted = assembly_.code[index];
      const auto partAtDepth = [=](const Superinstruction& fused) {
        return depth < fused.length ? static_cast<int>(fused.parts[depth]) : -1;
      };
      const int part = static_cast<int>(variantOf(emitted.operation, emitted.forwarded));
      candidates = {std::ranges::lower_bound(candidates, part, {}, partAtDepth),
                    std::ranges::upper_bound(candidates, part, {}, partAtDepth)};
      if (!candidates.empty() && candidates[0].length == depth + 1) {
        handler = shortAddress(candidates[0].handler);
      }
      const bool jumps = emitted.operation == Operation::kGoto || emitted.operation == Operation::kLoop;
      if (!jumps && !fallsThrough(emitted.operation)) {
        break;
      }
      index = jumps ? assembly_.labels[emitted.target] : index + 1;
    }
    return handler;
  }

  std::vector<CatchRange> catchRanges() const {
    const auto catchesAt = [this](size_t index) {
      const BlockIndex block = assembly_.code[index].block;
      return block == kNoBlock ? std::span<const Catch>() : flow_.catchesOf(block);
    };
    std::vector<CatchRange> ranges;
    for (size_t start = 0, end = 0; start < assembly_.code.size(); start = end) {
      while (end < assembly_.code.size() && std::ranges::equal(catchesAt(start), catchesAt(end))) {
        ++end;
      }
      for (const Catch& handler : catchesAt(start)) {
        ranges.push_back({starts_[start], starts_[end], unitOf(handler.block), handler.type});
      }
    }
    return ranges;
  }

  // With subroutines, a bytecode offset does not tell which copy of a loop is running.
  std::vector<LoopEntry> loopEntries() const {
    std::vector<LoopEntry> entries;
    for (const BlockIndex index : flow_.order()) {
      if (flow_.block(index).isLoopHeader && !flow_.hasSubroutines()) {
        const uint16_t latest = assembly_.code[assembly_.labels[index]].latestOnEntry;
        entries.push_back({static_cast<uint16_t>(flow_.block(index).start), latest, unitOf(index)});
      }
    }
    return entries;
  }

  const Assembly& assembly_;
  const Flow& flow_;
  std::vector<uint32_t> starts_;  // where each emitted instruction is in instructions_
  std::span<Instruction> instructions_;
};

}  // namespace

Code* assemble(const Assembly& assembly, const Flow& flow, Tier tier) {
  return Assembler(assembly, flow).run(tier);
}

}  // namespace nib::translator
