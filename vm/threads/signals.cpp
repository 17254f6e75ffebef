#include "vm/threads/signals.h"

#include <bit>
#include <csignal>

#include "threads/scheduler.h"
#include "threads/signals.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/threads/life_cycle.h"
#include "vm/threads/thread_dump.h"
#include "vm/threads/wait_queue.h"

namespace nib {
namespace {

constexpr int kHighestSignal = 64;

constinit KnownMethod attachSignalDispatcher{"java/lang/Thread", "attachSignalDispatcher", "()V"};
constinit KnownMethod dispatchSignal{"jdk/internal/misc/Signal", "dispatch", "(I)V"};

// Sets of signals, with signal 1 as the lowest bit.
NIB_IMAGE_STATE uint64_t dispatchedSignals = 0;
constinit uint64_t pendingSignals = 0;

constinit JavaThread* signalDispatcher = nullptr;
constinit WaitQueue signalWaiters;

uint64_t bitOfSignal(int number) { return uint64_t{1} << (number - 1); }

bool isIgnored(int number) {
  struct sigaction action {};
  return sigaction(number, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

// Whoever started the process with one of these ignored, as nohup does, wants it to survive them.
bool staysIgnored(int number) {
  return (number == SIGHUP || number == SIGINT || number == SIGTERM) && isIgnored(number);
}

void dispatchSignals() {
  if (call<void>(attachSignalDispatcher).failed()) {
    catchException();
    signalDispatcher = nullptr;
    return;
  }
  while (true) {
    while (pendingSignals == 0) {
      signalWaiters.wait();
    }
    const int32_t number = std::countr_zero(pendingSignals) + 1;
    pendingSignals &= pendingSignals - 1;
    if (call<void>(dispatchSignal, number).failed()) {
      catchException();
    }
  }
}

}  // namespace

SignalAction setSignalAction(int number, SignalAction action) {
  if (number < 1 || number > kHighestSignal || number == SIGSEGV || number == SIGFPE || number == SIGILL ||
      number == SIGQUIT) {
    return SignalAction::kRefused;
  }
  const uint64_t bit = bitOfSignal(number);
  SignalAction earlier = (dispatchedSignals & bit) != 0 ? SignalAction::kDispatch : SignalAction::kDefault;
  earlier = isIgnored(number) ? SignalAction::kIgnore : earlier;
  if (action == SignalAction::kDispatch) {
    if (!staysIgnored(number) && !threads::catchSignal(number)) {
      return SignalAction::kRefused;
    }
    dispatchedSignals |= bit;
  } else {
    if (std::signal(number, action == SignalAction::kIgnore ? SIG_IGN : SIG_DFL) == SIG_ERR) {
      return SignalAction::kRefused;
    }
    dispatchedSignals &= ~bit;
  }
  return earlier;
}

void restoreSignalHandlers() {
  for (uint64_t signals = dispatchedSignals; signals != 0; signals &= signals - 1) {
    if (const int number = std::countr_zero(signals) + 1; !staysIgnored(number)) {
      threads::catchSignal(number);
    }
  }
}

void catchQuitSignal() { threads::catchSignal(SIGQUIT); }

void receiveSignal(int number) {
  if (number == SIGQUIT) {
    printThreadDump();
    return;
  }
  pendingSignals |= bitOfSignal(number);
  if (signalDispatcher == nullptr) {
    signalDispatcher = launchVmThread(dispatchSignals, threads::kHighestPriority);
  }
  signalWaiters.wakeAll();
}

}  // namespace nib
