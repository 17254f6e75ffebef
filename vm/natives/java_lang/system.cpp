// java.lang.System's streams and clocks, Runtime and Shutdown.

#include <algorithm>

#include "threads/clock.h"
#include "vm/classes/loader.h"
#include "vm/heap/heap.h"
#include "vm/jdk/exit.h"
#include "vm/natives/native.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/known.h"
#include "vm/runtime/strings.h"
#include "vm/support/machine.h"
#include "vm/threads/main_thread.h"

namespace nib {
namespace {

void setStandardInput(Ref stream) { StaticField<Ref>("java/lang/System", "in").set(stream); }
void setStandardOutput(Ref stream) { StaticField<Ref>("java/lang/System", "out").set(stream); }
void setStandardError(Ref stream) { StaticField<Ref>("java/lang/System", "err").set(stream); }

int64_t currentTimeMillis() { return wallClockNanoseconds() / 1'000'000; }

Result<Ref> mapLibraryName(Ref name) {
  return name ? newString(fmt::format("lib{}.so", toModifiedUtf8(name))) : raise(errors::kNullPointer);
}

// A seed has to mean the same on every machine, and the library's pools need several threads to be searched.
constexpr int32_t kProcessorsUnderSeed = 4;

int32_t availableProcessors() {
  return threads::isTimeVirtual() ? kProcessorsUnderSeed : static_cast<int32_t>(usableProcessors());
}

int64_t freeMemory() { return static_cast<int64_t>(heap::usage().committed - heap::usage().used); }
int64_t totalMemory() { return static_cast<int64_t>(heap::usage().committed); }
int64_t maxMemory() { return static_cast<int64_t>(heap::usage().maximum); }

void halt(int32_t status) { exitVm(status); }

}  // namespace

NIB_NATIVES(systemNatives, "java/lang/System", native<setStandardInput>("setIn0"),
            native<setStandardOutput>("setOut0"), native<setStandardError>("setErr0"),
            native<currentTimeMillis>("currentTimeMillis"), native<monotonicNanoseconds>("nanoTime"),
            native<mapLibraryName>("mapLibraryName"));

NIB_NATIVES(runtimeNatives, "java/lang/Runtime", native<availableProcessors>("availableProcessors"),
            native<freeMemory>("freeMemory"), native<totalMemory>("totalMemory"),
            native<maxMemory>("maxMemory"), native<heap::collect>("gc"));

NIB_NATIVES(shutdownNatives, "java/lang/Shutdown", native<halt>("halt0"));

}  // namespace nib
