#include "threads/signals.h"

#include <atomic>
#include <bit>
#include <csignal>
#include <cstdint>

namespace nib::threads {
namespace {

constinit std::atomic<uint64_t> arrivedSignals = 0;  // signal 1 is the lowest bit
constinit timespec sleepTimeout{};

void noteSignal(int number) {
  arrivedSignals |= uint64_t{1} << (number - 1);
  sleepTimeout = {};
}

}  // namespace

bool catchSignal(int number) {
  struct sigaction action {};
  action.sa_handler = noteSignal;
  action.sa_flags = SA_RESTART | SA_ONSTACK;
  return sigaction(number, &action, nullptr) == 0;
}

void deliverSignals(void (*receiver)(int number)) {
  if (arrivedSignals == 0) {
    return;
  }
  for (uint64_t signals = arrivedSignals.exchange(0); signals != 0 && receiver != nullptr;
       signals &= signals - 1) {
    receiver(std::countr_zero(signals) + 1);
  }
}

timespec* timeoutUnlessSignalled(timespec timeout) {
  sleepTimeout = timeout;
  std::atomic_signal_fence(std::memory_order_seq_cst);
  if (arrivedSignals != 0) {
    sleepTimeout = {};
  }
  return &sleepTimeout;
}

}  // namespace nib::threads
