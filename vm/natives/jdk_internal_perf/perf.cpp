// jdk.internal.perf.Perf. HotSpot shares these counters with jstat; here they are private to the Java heap.
#include <algorithm>

#include "vm/natives/native.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/threads/main_thread.h"

namespace nib {
namespace {

constinit KnownMethod wrapBytes{"java/nio/ByteBuffer", "wrap", "([B)Ljava/nio/ByteBuffer;"};

Result<Ref> createLongCounter(Ref /*self*/, Ref /*name*/, int32_t /*variability*/, int32_t /*units*/,
                              int64_t value) {
  const Ref bytes = TRY(heap::newArray(known::byteArrayClass, sizeof value));
  bytes.elements<int64_t>().front() = value;
  return call<Ref>(wrapBytes, bytes);
}

Result<Ref> createTextCounter(Ref /*self*/, Ref /*name*/, int32_t /*variability*/, int32_t /*units*/,
                              const Handle& value, int32_t capacity) {
  if (!value) {
    return raise(errors::kNullPointer);
  }
  const Ref bytes = TRY(heap::newArray(known::byteArrayClass, capacity));
  std::copy_n(value->elements<char>().begin(), std::min(capacity, value->length()),
              bytes.elements<char>().begin());
  return call<Ref>(wrapBytes, bytes);
}

Thrown attachCounters() { return raise(errors::kIllegalArgument, "nib does not share performance counters"); }

int64_t ticksPerSecond() { return 1'000'000'000; }

}  // namespace

NIB_NATIVES(perfNatives, "jdk/internal/perf/Perf", native<createLongCounter>("createLong"),
            native<createTextCounter>("createByteArray"), native<attachCounters>("attach"),
            native<monotonicNanoseconds>("highResCounter"), native<ticksPerSecond>("highResFrequency"));

}  // namespace nib
