#include "vm/threads/held_monitors.h"

#include <optional>

#include "classfile/opcodes.h"
#include "monitors/monitor.h"
#include "vm/threads/locking.h"

namespace nib {
namespace {

using classfile::Opcode;

// If the code starts with that instruction, moves past it and gives its local.
std::optional<uint32_t> takeLocalAccess(classfile::Bytes& code, Opcode longForm, Opcode firstShortForm) {
  if (code.size() < 2) {
    return std::nullopt;
  }
  const bool isLong = Opcode{code[0]} == longForm;
  const uint32_t local = isLong ? code[1] : code[0] - static_cast<uint32_t>(firstShortForm);
  if (!isLong && local > 3) {
    return std::nullopt;
  }
  code = code.subspan(isLong ? 2 : 1);
  return local;
}

// A synchronized block has a handler that loads the object from a local and leaves its monitor (JVMS 3.14).
std::optional<uint32_t> localUnlockedBy(classfile::Bytes handler) {
  takeLocalAccess(handler, Opcode::kAstore, Opcode::kAstore0);
  const std::optional<uint32_t> local = takeLocalAccess(handler, Opcode::kAload, Opcode::kAload0);
  return !handler.empty() && Opcode{handler[0]} == Opcode::kMonitorexit ? local : std::nullopt;
}

}  // namespace

std::vector<Ref> monitorsEnteredBy(const StackWalker& frame, const JavaThread& thread) {
  const Frame physical = frame.physicalFrame();
  if (frame.isInlined() || physical.resumeAt == nullptr) {
    return {};
  }
  const Code* code = codeContaining(frame.method(), physical.resumeAt - 1);
  std::vector<Ref> entered;
  const auto addIfEntered = [&](Ref object) {
    const bool isGivenUp =
        thread.activity == JavaThread::Activity::kWaiting && monitors::awaitedObject(thread) == object.bits();
    if (object && (isGivenUp || monitors::depthOf(thread, object.bits(), lockWordOf(object)) != 0)) {
      entered.push_back(object);
    }
  };
  const classfile::Code bytecode = frame.method()->bytecode();
  for (size_t index = 0; index < bytecode.handlerCount; ++index) {
    const classfile::ExceptionHandler handler = bytecode.handler(index);
    if (handler.catchType == 0 && handler.start <= frame.bytecodeOffset() &&
        frame.bytecodeOffset() < handler.end) {
      const std::optional<uint32_t> local = localUnlockedBy(bytecode.bytecode.subspan(handler.target));
      code->positionOf(physical.resumeAt - 1).references.forEachRegister([&](size_t live) {
        if (live == local) {
          addIfEntered(physical.registers[live].as<Ref>());
        }
      });
    }
  }
  if (frame.method()->flags.isSynchronized() &&
      physical.resumeAt - code->instructions.data() > code->lockedFrom) {
    addIfEntered(physical.registers[code->lockRegister].as<Ref>());
  }
  return entered;
}

}  // namespace nib
