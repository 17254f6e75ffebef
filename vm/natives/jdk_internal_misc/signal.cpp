// jdk.internal.misc.Signal
#include <csignal>
#include <cstring>

#include "vm/natives/native.h"
#include "vm/runtime/strings.h"
#include "vm/threads/signals.h"

namespace nib {
namespace {

// The name has no "SIG". -1 if it is unknown.
int32_t findSignal(Ref name) {
  const std::string wanted = toUtf8(name);
  for (int number = 1; number < NSIG; ++number) {
    const char* abbreviation = sigabbrev_np(number);
    if (abbreviation != nullptr && wanted == abbreviation) {
      return number;
    }
  }
  return wanted == "IO" ? SIGIO : -1;
}

// Any other handler would be the address of a C function.
int64_t handleSignal(int32_t number, int64_t handler) {
  const bool isKnown = handler >= 0 && handler <= static_cast<int64_t>(SignalAction::kDispatch);
  return static_cast<int64_t>(isKnown ? setSignalAction(number, static_cast<SignalAction>(handler))
                                      : SignalAction::kRefused);
}

void raiseSignal(int32_t number) { std::raise(number); }

NIB_NATIVES(signalNatives, "jdk/internal/misc/Signal", native<findSignal>("findSignal0"),
            native<handleSignal>("handle0"), native<raiseSignal>("raise0"));

}  // namespace
}  // namespace nib
