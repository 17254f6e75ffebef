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

#if defined(__x86_64__)

// jump_fcontext comes back by a jump. Entered by a call, it would leave the processor's stack of return
// addresses one too deep, and each return after a switch would be mispredicted. So it is entered by a jump as
// well.
[[gnu::naked, gnu::noinline]] fcontext::transfer_t jumpKeepingReturnsPaired(void* /*registers*/,
                                                                            void* /*data*/) {
  asm("leaq 1f(%rip), %rax\n"
      "pushq %rax\n"
      "jmp jump_fcontext\n"
      "1: ret");
}

// The compiler must not conclude from the body above that the call preserves any register or memory.
auto* volatile const jumpToContext = jumpKeepingReturnsPaired;

#else

constexpr auto* jumpToContext = fcontext::jump_fcontext;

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
  const fcontext::transfer_t transfer = jumpToContext(next.registers, &previous);
  arrive(transfer, fakeStack);
}

}  // namespace nib::threads
