// Handlers pass the latest result along in a machine register (see handlers/dispatch.h). This works out whose
// value that is at each instruction.
#include "vm/translator/assembly.h"

namespace nib::translator {
namespace {

// Besides a register number:
constexpr uint32_t kUnreached = UINT32_MAX;
constexpr uint32_t kUnknown = UINT32_MAX - 1;

std::vector<uint32_t> findLatest(Assembly& assembly, const Flow& flow, bool hasArguments) {
  std::vector<uint32_t> latest(assembly.code.size(), kUnreached);
  std::vector<uint32_t> pending;
  const auto arrive = [&](uint32_t index, uint32_t value) {
    const uint32_t merged = latest[index] == kUnreached || latest[index] == value ? value : kUnknown;
    if (std::exchange(latest[index], merged) != merged) {
      pending.push_back(index);
    }
  };
  const auto propagate = [&] {
    while (!pending.empty()) {
      const uint32_t index = pending.back();
      pending.pop_back();
      Emitted& emitted = assembly.code[index];
      const uint32_t after = keepsLatest(emitted.operation)      ? latest[index]
                             : producesLatest(emitted.operation) ? emitted.operands.result
                                                                 : kUnknown;
      assembly.forEachTarget(emitted, [&](Label label) { arrive(assembly.labels[label], after); });
      if (fallsThrough(emitted.operation)) {
        arrive(index + 1, after);
      }
    }
  };
  arrive(0, hasArguments ? 0 : kUnknown);  // A call forwards its first argument.
  propagate();
  for (const BlockIndex block : flow.order()) {
    const uint32_t index = assembly.labels[block];
    if (flow.block(block).isHandler || (flow.block(block).isLoopHeader && latest[index] == kUnreached)) {
      arrive(index, kUnknown);
      propagate();
    }
  }
  return latest;
}

void forwardInto(Emitted& emitted, uint16_t latest, const Assembly& assembly) {
  Instruction& operands = emitted.operands;
  if (operands.second == latest && isCommutative(emitted.operation)) {
    std::swap(operands.first, operands.second);
  }
  // A call's arguments will take the places of `second` and `first`.
  if (emitted.argumentCount > 0) {
    operands.second = assembly.arguments[emitted.firstArgument];
    operands.first = assembly.arguments[emitted.firstArgument + (emitted.argumentCount > 1 ? 1 : 0)];
  }
  for (const auto& [forwarded, index] :
       {std::pair(Forwarded::kThird, operands.third), std::pair(Forwarded::kSecond, operands.second),
        std::pair(Forwarded::kFirst, operands.first)}) {
    if (index == latest && handlerOf(emitted.operation, forwarded) != 0) {
      emitted.forwarded = forwarded;
    }
  }
  if (emitted.operation == Operation::kLoop) {
    operands.first = latest;
  }
  emitted.latestOnEntry = latest;
}

}  // namespace

void forwardResults(Assembly& assembly, const Flow& flow, bool hasArguments) {
  const std::vector<uint32_t> latest = findLatest(assembly, flow, hasArguments);
  for (size_t index = 0; index < latest.size(); ++index) {
    if (latest[index] < kUnknown) {
      forwardInto(assembly.code[index], latest[index], assembly);
    }
  }
}

}  // namespace nib::translator
