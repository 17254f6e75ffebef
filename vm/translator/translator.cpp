#include "vm/translator/translator.h"

#include "vm/translator/scope.h"

namespace nib {
namespace {

// Register numbers have 16 bits, and a call names the one where its callee begins.
constexpr uint32_t kMostRegisters = UINT16_MAX - kFrameHeaderSlots;

}  // namespace

bool translate(Method* method, Tier tier) {
  translator::Flow flow(method);
  if (flow.isTooLarge()) {
    return false;
  }
  translator::Translation translation{tier};
  translation.assembly.code.reserve(flow.bytecode().size() / 2 + 4);
  translator::Scope scope(translation, method, flow, 0, nullptr);
  scope.translateMethod();
  if (translation.state.registerCount() > kMostRegisters) {
    return false;
  }
  if (translation.optimizes()) {
    straightenJumps(translation.assembly, flow);
    forwardResults(translation.assembly, flow, method->argumentSlots > 0);
  }

  Code* code = assemble(translation.assembly, flow, tier);
  code->previous = method->code;
  code->registerCount = translation.state.registerCount();
  code->stackRegister = scope.stackBase();
  code->lockRegister = scope.lockRegister();
  code->generation = translation.optimizes() ? code->previous->generation + 1 : 0;
  code->isStale = !translation.optimizes();
  method->code = code;
  method->entry = shortAddress(code->instructions.data());
  return true;
}

}  // namespace nib
