// What happens when the budget runs out, every thousand calls and loops or so: stack overflow is noticed,
// other threads get their turn, and the code that is found running is taken to be hot.
#include <algorithm>

#include "threads/budget.h"
#include "threads/hooks.h"
#include "vm/interpreter/slow_paths.h"
#include "vm/runtime/exceptions.h"
#include "vm/translator/translator.h"

namespace nib {
namespace {

constexpr uint8_t kLastGeneration = 7;

constinit uint32_t pollCount = 0;

// Each translation of a method takes four times as many samples as the one before.
void sample(Method* method) {
  Code* code = method != nullptr ? method->code : nullptr;
  if (code != nullptr && code->isStale && code->generation <= kLastGeneration &&
      ++code->samples >= 1U << (2 * code->generation) && !translate(method, Tier::kOptimized)) {
    code->isStale = false;
  }
}

Status poll() {
  TRY(reachSafePoint());
  // Slices of one length would keep landing on the same instruction of a loop.
  if (threads::budget > 64 && threads::chooser == nullptr) {
    threads::budget -= static_cast<int32_t>(++pollCount * 7 % 31);
  }
  rearmGuardBelow(currentThread().top);
  return {};
}

}  // namespace

void rearmGuardBelow(Frame frame) {
  if (!isStackGuardLifted()) [[likely]] {
    return;
  }
  if (frame.end() < javaStackLimit()) {
    rearmStackGuard();
  } else {
    threads::budget = 0;  // Until then, every call has to come here.
  }
}

Continuation pollOnEntry(Pc /*pc*/, Slot* registers) {
  stopOnEntry(registers);
  const Frame frame{registers, nullptr};
  Method* method = frame.method();
  if (frame.end() + (method->code != nullptr ? method->code->registerCount : 0) >= javaStackLimit() &&
      isStackGuardLifted()) {
    return unwind(raiseStackOverflow());
  }
  sample(method);
  sample(frame.caller().method());
  return poll().failed() ? unwind()
                         : Continuation{fromShortAddress<const Instruction>(method->entry), registers};
}

// The frame moves over to the latest translation, which has the same registers at the head of a loop.
Continuation pollInLoop(Pc pc, Slot* registers) {
  stopAt(pc, registers);
  Method* method = currentThread().top.method();
  sample(method);
  if (poll().failed()) {
    return unwind();
  }
  const Code* running = codeContaining(method, pc);
  if (running != method->code) {
    const std::span<const LoopEntry> entries = method->code->loopEntries;
    const auto entry =
        std::ranges::find(entries, running->positionOf(pc).bytecodeOffset, &LoopEntry::bytecodeOffset);
    if (entry != entries.end()) {
      return {&method->code->instructions[entry->instruction], registers, entry->latest};
    }
  }
  return {fromShortAddress<const Instruction>(pc->constant), registers, pc->first};
}

Continuation checkStackRoom(Pc pc, Slot* registers) {
  if (Frame{registers, pc + 1}.end() < javaStackLimit()) {
    return {pc + 1, registers};
  }
  stopOnEntry(registers);
  return unwind(raiseStackOverflow());
}

}  // namespace nib
