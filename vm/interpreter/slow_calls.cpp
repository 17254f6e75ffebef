// Calls that need more than a handler: the first one, those of natives, those that must select a method, and
// those from C++.
#include <algorithm>

#include "vm/interpreter/handlers/calls.h"
#include "vm/interpreter/stubs.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/support/metadata.h"
#include "vm/threads/locking.h"
#include "vm/translator/translator.h"

namespace nib {
namespace {

NIB_IMAGE_STATE const Stubs* theStubs = nullptr;

Result<Slot> callNative(const Method* method, Slot* arguments) {
  if (method->native == 0) {
    return raise(errors::kUnsatisfiedLink, "'{}'", method->externalName());
  }
  const auto function = fromShortAddress<std::remove_pointer_t<NativeFunction>>(method->native);
  if (!method->flags.isSynchronized()) {
    return function(arguments);
  }
  const Handle lock = method->flags.isStatic() ? method->owner->mirror : arguments[0].as<Ref>();
  TRY(enterMonitor(lock));
  const Result<Slot> result = function(arguments);
  const bool returnsReference = !result.failed() && method->returnType == 'L';
  const Handle returned = returnsReference ? result.value().as<Ref>() : Ref();
  TRY(exitMonitor(lock));
  return returnsReference ? Slot::of(*returned) : result;
}

// The abstract method has a frame by now, which must not show in the stack trace.
Thrown raiseForAbstractCall(const Method* method, Slot* registers) {
  const Class* receiver = registers[0].as<Ref>().klass();
  currentThread().top = currentThread().top.caller();
  return raiseAbstractMethodError(receiver, method);
}

Continuation startCall(Pc pc, Slot* registers, size_t argumentSlots, const Method* callee) {
  Slot* frame = handlers::pushFrame(handlers::PlainStep{pc, registers, {}}, argumentSlots, callee);
  return handlers::budgetRunsOut() ? pollOnEntry(pc, frame) : Continuation{handlers::entryOf(callee), frame};
}

}  // namespace

constinit std::array<Selection, 8192> selectionCache{};

const Stubs& stubs() {
  if (theStubs == nullptr) [[unlikely]] {
    const auto stub = [](Operation operation) { return Instruction{handlerOf(operation), 0, 0, 0, 0, 0}; };
    theStubs = metadata::make<Stubs>(stub(Operation::kTranslate), stub(Operation::kTryIntrinsic),
                                     stub(Operation::kRunNative), Instruction{},
                                     stub(Operation::kReturnToHost), stub(Operation::kThrowToHost));
  }
  return *theStubs;
}

Continuation translateAndRun(Pc /*pc*/, Slot* registers) {
  stopOnEntry(registers);
  Method* method = currentThread().top.method();
  if (method->flags.isAbstract()) {
    return unwind(raiseForAbstractCall(method, registers));
  }
  if (link(method->owner).failed()) {
    return unwind();
  }
  bindNatives(method);
  if (method->native != 0 || method->flags.isNative()) {
    method->entry = shortAddress(method->intrinsic != 0 ? &stubs().tryIntrinsic : &stubs().runNative);
  } else if (!translate(method, Tier::kQuick)) {
    return unwind(raise(errors::kLinkage,
                        "method '{}' is too large for nib: it has over 65,000 variables and "
                        "operands, or too many nested subroutines",
                        method->externalName()));
  }
  return {handlers::entryOf(method), registers};
}

Continuation runNative(Pc /*pc*/, Slot* registers) {
  stopOnEntry(registers);
  const Frame frame{registers, nullptr};
  const Result<Slot> result = callNative(frame.method(), registers);
  if (result.failed()) {
    return unwind();
  }
  const Frame caller = frame.caller();
  caller.registers[caller.resumeAt[-1].result] = result.value();
  return {caller.resumeAt, caller.registers, caller.resumeAt[-1].result};
}

// Selection collects only when it throws, and then the arguments are not needed.
Continuation selectInterfaceMethod(Pc pc, Slot* registers) {
  if (!handlers::receiverOf(pc, registers)) {
    return throwNullPointer(pc, registers);
  }
  stopAt(pc, registers);
  auto* site = fromShortAddress<CallSite>(pc->constant);
  Class* receiver = handlers::receiverOf(pc, registers).klass();
  if (checkImplements(receiver, site->interface).failed()) {
    return unwind();
  }
  const Result<Method*> selected = selectMethod(receiver, site->resolved);
  if (selected.failed()) {
    return unwind();
  }
  if (site->receiverClass != 0 && site->misses < UINT16_MAX) {
    ++site->misses;
  }
  site->receiverClass = shortAddress(receiver);
  site->target = shortAddress(selected.value());
  selectionCacheEntry(site->receiverClass, pc->constant) = {site->receiverClass, pc->constant,
                                                            selected.value()};
  return startCall(pc, registers, selected.value()->argumentSlots, selected.value());
}

Continuation selectMemberName(Pc pc, Slot* registers) {
  stopAt(pc, registers);
  Method* resolved = targetOfMemberName(registers[pc->arguments()[pc->constant - 1]].as<Ref>());
  const Ref receiver = handlers::receiverOf(pc, registers);
  Selection& cached = selectionCacheEntry(receiver.classAddress(), shortAddress(resolved));
  if (cached.receiver != receiver.classAddress() || cached.site != shortAddress(resolved)) {
    const Result<Method*> selected = selectMethod(receiver.klass(), resolved);
    if (selected.failed()) {
      return unwind();
    }
    cached = {receiver.classAddress(), shortAddress(resolved), selected.value()};
  }
  return startCall(pc, registers, pc->constant, cached.selected);
}

Result<Slot> invoke(Method* method, std::span<const Slot> arguments) {
  JavaThread& thread = currentThread();
  const Frame caller = thread.top;
  Slot* boundary = (caller.registers != nullptr ? caller.end() : javaStackBase()) + kFrameHeaderSlots;
  Slot* registers = boundary + 1 + kFrameHeaderSlots;
  if (registers + arguments.size() > javaStackLimit() || !hasNativeStackRoom()) {
    return raiseStackOverflow();
  }
  headerOf(boundary) = {caller.registers, shortAddress(caller.resumeAt), 0};
  headerOf(registers) = {boundary, shortAddress(&stubs().returnToHost), shortAddress(method)};
  std::ranges::copy(arguments, registers);
  const bool returned =
      handlers::dispatch(handlers::entryOf(method), registers, arguments.empty() ? Slot{} : arguments[0]);
  thread.top = caller;
  return returned ? Result<Slot>(*boundary) : Thrown{};
}

}  // namespace nib
