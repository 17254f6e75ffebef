// Cleans up the jumps that inlining and folded conditions leave behind.
#include <algorithm>

#include "vm/translator/assembly.h"

namespace nib::translator {
namespace {

class JumpStraightener {
 public:
  JumpStraightener(Assembly& assembly, const Flow& flow)
      : assembly_(assembly), code_(assembly.code), flow_(flow) {}

  void run() {
    for (size_t index = code_.size(); index-- > 0;) {
      decideKnownCondition(index);
      assembly_.forEachTarget(code_[index], [this](Label& label) { label = finalTarget(label); });
    }
    keepReachable();
    removeNeedlessJumps();
  }

 private:
  // Calls visit(index) for each place that is entered other than by a jump.
  template <class Visit>
  void forEachEntry(Visit visit) const {
    visit(0);
    for (const BlockIndex block : flow_.order()) {
      if (flow_.block(block).isHandler || flow_.block(block).isLoopHeader) {
        visit(assembly_.labels[block]);
      }
    }
  }

  // Every cycle has a Loop or a poll in it, so this ends.
  Label finalTarget(Label label) const {
    while (code_[assembly_.labels[label]].operation == Operation::kGoto) {
      label = code_[assembly_.labels[label]].target;
    }
    return label;
  }

  // An inlined predicate loads true or false, and its caller tests that at once. Jump to where the test
  // leads.
  void decideKnownCondition(size_t index) {
    Emitted& load = code_[index];
    if (load.operation != Operation::kConstant) {
      return;
    }
    const Emitted& next = code_[index + 1];
    const size_t testIndex = next.operation == Operation::kGoto ? assembly_.labels[next.target] : index + 1;
    const Emitted& test = code_[testIndex];
    const bool testsEquality = test.operation == Operation::kIfEqualK;
    if ((!testsEquality && test.operation != Operation::kIfNotEqualK) || !test.consumesFirst ||
        test.operands.first != load.operands.result) {
      return;
    }
    load.operation = Operation::kGoto;
    load.target = test.target;
    if ((load.operands.constant == test.operands.immediate()) != testsEquality) {
      load.target = assembly_.newLabels(1);
      assembly_.labels[load.target] = testIndex + 1;
    }
  }

  void keepReachable() {
    std::vector<bool> isReached(code_.size());
    std::vector<uint32_t> pending;
    forEachEntry([&](uint32_t index) { pending.push_back(index); });
    while (!pending.empty()) {
      uint32_t index = pending.back();
      pending.pop_back();
      for (bool goesOn = true; goesOn && !isReached[index]; ++index) {
        isReached[index] = true;
        assembly_.forEachTarget(code_[index],
                                [&](Label label) { pending.push_back(assembly_.labels[label]); });
        goesOn = fallsThrough(code_[index].operation);
      }
    }
    std::vector<uint32_t> kept;
    for (const bool cold : {false, true}) {
      for (uint32_t index = 0; index < code_.size(); ++index) {
        if (isReached[index] && code_[index].isCold == cold) {
          kept.push_back(index);
        }
      }
    }
    rearrange(kept, std::vector<uint32_t>(code_.size(), kNowhere));
  }

  // Drops a Goto to the next instruction, and turns a branch over a Goto into the opposite branch.
  void removeNeedlessJumps() {
    std::vector<bool> isTarget(code_.size());
    forEachEntry([&](uint32_t index) { isTarget[index] = true; });
    for (Emitted& emitted : code_) {
      assembly_.forEachTarget(emitted, [&](Label label) { isTarget[assembly_.labels[label]] = true; });
    }
    std::vector<uint32_t> kept;
    std::vector<uint32_t> newIndexes(code_.size());
    for (uint32_t index = 0; index < code_.size(); ++index) {
      newIndexes[index] = kept.size();
      const Emitted& jump = code_[index];
      if (jump.operation == Operation::kGoto && assembly_.labels[jump.target] == index + 1) {
        continue;
      }
      if (jump.operation == Operation::kGoto && !isTarget[index]) {
        Emitted& branch = code_[index - 1];
        if (isConditionalBranch(branch.operation) && assembly_.labels[branch.target] == index + 1) {
          branch.operation = oppositeBranch(branch.operation);
          branch.target = jump.target;
          continue;
        }
      }
      kept.push_back(index);
    }
    rearrange(kept, std::move(newIndexes));
  }

  // `newIndexes` says where the labels of dropped instructions go.
  void rearrange(const std::vector<uint32_t>& kept, std::vector<uint32_t> newIndexes) {
    std::vector<Emitted> arranged;
    arranged.reserve(kept.size());
    for (const uint32_t index : kept) {
      newIndexes[index] = arranged.size();
      arranged.push_back(code_[index]);
    }
    for (uint32_t& index : assembly_.labels) {
      index = index < newIndexes.size() ? newIndexes[index] : kNowhere;
    }
    code_ = std::move(arranged);
  }

  Assembly& assembly_;
  std::vector<Emitted>& code_;
  const Flow& flow_;
};

}  // namespace

void straightenJumps(Assembly& assembly, const Flow& flow) { JumpStraightener(assembly, flow).run(); }

}  // namespace nib::translator
