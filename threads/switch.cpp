#include "threads/switch.h"

#include <boost/context/detail/fcontext.hpp>

#include "threads/context_array.h"

#ifdef NIB_SANITIZE
#include <sanitizer/common_interface_defs.h>
#endif

namespace nib::threads {
namespace {

namespace fcontext = boost::context::detail;

void (*threadEntry)() = nullptr;

#ifdef NIB_SANITIZE

// The process's own stack, which only AddressSanitizer can describe.
constinit const void* processStackBottom = nullptr;
constinit size_t processStackSize = 0;

void announceDeparture(void** fakeStack, const Stack& next) {
  if (next.base == nullptr) {
    __sanitizer_start_switch_fiber(fakeStack, processStackBottom, processStackSize);
  } else {
    __sanitizer_start_switch_fiber(fakeStack, next.nativeLimit, next.base - next.nativeLimit);
  }
}

void announceArrival(void* fakeStack, const Stack& previous) {
  if (previous.base == nullptr) {
    __sanitizer_finish_switch_fiber(fakeStack, &processStackBottom, &processStackSize);
  } else {
    __sanitizer_finish_switch_fiber(fakeStack, nullptr, nullptr);
  }
}

#else

void announceDeparture(void** /*fakeStack*/, const Stack& /*next*/) {}
void announceArrival(void* /*fakeStack*/, const Stack& /*previous*/) {}

#endif

// A thread cannot free the stack that it stands on, so its successor does.
void arrive(fcontext::transfer_t transfer, void* fakeStack) {
  Context& previous = *static_cast<Context*>(transfer.data);
  announceArrival(fakeStack, previous.stack);
  previous.registers = transfer.fctx;
  if (previous.state == State::kDead) [[unlikely]] {
    freeContext(previous);
  }
}

void enterThread(fcontext::transfer_t transfer) {
  arrive(transfer, nullptr);
  threadEntry();
}

}  // namespace

void prepareToRun(Context& context, void (*entry)()) {
  threadEntry = entry;
  const Stack& stack = context.stack;
  context.registers = fcontext::make_fcontext(stack.base, stack.base - stack.nativeLimit, enterThread);
}

void switchTo(Context& next) {
  Context& previous = *current;
  current = &next;
  currentId = next.id;
  void* fakeStack = nullptr;
  announceDeparture(previous.state == State::kDead ? nullptr : &fakeStack, next.stack);
  const fcontext::transfer_t transfer = fcontext::jump_fcontext(next.registers, &previous);
  arrive(transfer, fakeStack);
}

}  // namespace nib::threads
