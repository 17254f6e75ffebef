// Allocation, and the policy that sizes the generations and decides when to collect.
#include "vm/heap/heap.h"

#include <sys/mman.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstring>

#include "threads/clock.h"
#include "threads/work.h"
#include "vm/heap/census.h"
#include "vm/heap/handle.h"
#include "vm/heap/history.h"
#include "vm/heap/roots.h"
#include "vm/heap/spaces.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/support/machine.h"

namespace nib::heap {
namespace {

constexpr size_t kSmallestEden = 128 * kKiB;
constexpr size_t kInitialEden = 4 * kMiB;
constexpr size_t kSmallestOldThreshold = 48 * kMiB;
constexpr size_t kZeroingChunk = 32 * kKiB;  // Eden is zeroed just ahead of use, while it fits the cache.
constexpr int32_t kLongestArray = INT32_MAX - 2;

// What handlers of OutOfMemoryError may use beyond -Xmx before even the error cannot be allocated.
constexpr size_t kOverdraft = 2 * kMiB;

// Under --stress-gc, one collection in so many is a full one.
constexpr uint64_t kStressFullPeriod = 512;

constinit KnownMethod registerFinalizer{"java/lang/ref/Finalizer", "register", "(Ljava/lang/Object;)V"};

constinit Settings heapSettings;
constinit Usage counters{};
constinit bool collectionIsRequested = false;
constinit size_t wantedEdenSize = kInitialEden;
constinit size_t edenSize = 0;
constinit uintptr_t edenDirtyEnd = kYoungStart;  // Memory beyond the dirty ends is still zero.
constinit uintptr_t oldDirtyEnd = 0;
constinit size_t oldThreshold = 0;  // A full collection is due when the old generation passes this.

size_t edenUsed() { return nursery.top - kYoungStart; }
size_t heapUsed() { return oldSpace.used() + survivorSpace.used() + edenUsed(); }
size_t oldLimit() {
  return heapSettings.maximumSize - std::max(heapSettings.maximumSize / 64, kSmallestEden);
}

void resizeGenerations() {
  const size_t room = heapSettings.maximumSize - std::min(heapSettings.maximumSize, heapUsed());
  edenSize = std::max(kSmallestEden, std::min({wantedEdenSize, heapSettings.maximumSize / 4, room / 2}));
}

void setOldThreshold() {
  oldThreshold =
      std::min(oldLimit(), std::max({oldSpace.used() * 2, heapSettings.initialSize, kSmallestOldThreshold}));
}

// A program that fills eden once will touch much memory; one that does not should not pay for huge pages.
void adviseHugePages() {
  const uintptr_t start = roundUp(oldSpace.top, kHugePageSize);
  madvise(reinterpret_cast<void*>(start), kHeapEnd - start, MADV_HUGEPAGE);
}

// Times one collection for the counters and for -verbose:gc.
template <class Collect>
void recordCollection(bool isFull, Collect collect) {
  const Usage before = usage();
  const int64_t startTime = threads::monotonicTime();
  const auto start = std::chrono::steady_clock::now();
  collect();
  threads::chargeWork(isFull ? before.used + edenSize : edenSize);
  resizeGenerations();
  const std::chrono::nanoseconds elapsed = std::chrono::steady_clock::now() - start;
  if (heapSettings.verbose) {
    std::fprintf(stderr, "[gc] GC(%lu) Pause %s %zuK->%zuK(%zuK) %.3fms\n",
                 counters.youngCollections + counters.fullCollections, isFull ? "Full" : "Young",
                 before.used / kKiB, heapUsed() / kKiB, usage().committed / kKiB,
                 static_cast<double>(elapsed.count()) / 1e6);
  }
  ++(isFull ? counters.fullCollections : counters.youngCollections);
  (isFull ? counters.fullNanoseconds : counters.youngNanoseconds) += elapsed.count();
  history.add({isFull, std::exchange(collectionIsRequested, false), startTime, threads::monotonicTime(),
               before, usage()});
  if (hasPendingReferences() && onPendingReferences != nullptr) {
    onPendingReferences();
  }
}

YoungCollection emptyEden(size_t survivorCapacity) {
  census.countEden();
  const YoungCollection result = collectYoung(survivorCapacity);
  edenDirtyEnd = std::max(edenDirtyEnd, nursery.top);
  oldDirtyEnd = std::max(oldDirtyEnd, oldSpace.top + kShortCopy);
  if (heapSettings.stress) {
    // A stale reference should fail at once.
    std::memset(reinterpret_cast<void*>(kYoungStart), 0xdb, edenUsed());
  }
  nursery = {kYoungStart, kYoungStart};
  return result;
}

void youngCollection() {
  if (counters.youngCollections == 0) {
    adviseHugePages();
  }
  recordCollection(/*isFull=*/false, [] {
    // A larger eden gives objects more time to die, but costs cache and memory: grow it only while collecting
    // is real work, and beyond 32 MiB only in step with the live data.
    const YoungCollection work = emptyEden(edenSize / 4);
    const size_t largest = std::clamp(oldSpace.used() / 2, 32 * kMiB, kLargestEden);
    if (work.copiedBytes + work.rootCount * 32 > wantedEdenSize / 32 && wantedEdenSize * 2 <= largest) {
      wantedEdenSize *= 2;
    }
  });
}

void fullCollection(Thoroughness thoroughness) {
  recordCollection(/*isFull=*/true, [=] {
    emptyEden(0);
    collectOld(thoroughness);
    setOldThreshold();
    if (const uintptr_t kept = std::max(oldSpace.top, kOldStart + oldThreshold); oldDirtyEnd > kept) {
      releaseMemory(kept, std::exchange(oldDirtyEnd, kept));
      adviseHugePages();
    }
  });
}

// Collects until the old generation has room for `size` more bytes.
Status makeRoom(size_t size) {
  const bool isFarFromLimit = (heapUsed() + size) * 2 <= oldLimit() && !heapSettings.stress;
  fullCollection(isFarFromLimit ? Thoroughness::kRoutine : Thoroughness::kComplete);
  if (oldSpace.used() + size > oldLimit()) {
    fullCollection(Thoroughness::kLastResort);
  }
  if (oldSpace.used() + size <= oldLimit()) {
    return {};
  }
  return raiseOutOfMemory(oldSpace.used() < heapSettings.maximumSize + kOverdraft);
}

Result<Ref> allocateOld(uint32_t classAddress, size_t size) {
  if (oldSpace.used() + size > oldThreshold) {
    TRY(makeRoom(size));
  }
  threads::chargeWork(size);
  census.countOutsideEden();
  const uintptr_t start = oldSpace.top;
  oldSpace.top += size;
  if (start < oldDirtyEnd) {
    std::memset(reinterpret_cast<void*>(start), 0, std::min(size, oldDirtyEnd - start));
  } else if (size >= kHugePageSize) {
    madvise(reinterpret_cast<void*>(roundUp(start, kPageSize)), size, MADV_HUGEPAGE);
  }
  oldDirtyEnd = std::max(oldDirtyEnd, oldSpace.top);
  *reinterpret_cast<uint32_t*>(start) = classAddress;
  return Ref::fromAddress(start);
}

Result<Ref> allocate(uint32_t classAddress, size_t size) {
  if (const Ref object = tryAllocate(classAddress, size)) {
    return object;
  }
  if (size > edenSize / 2) {
    return allocateOld(classAddress, size);
  }
  if (edenUsed() + size > edenSize || heapSettings.stress) {
    youngCollection();
    const bool stressed = heapSettings.stress && counters.youngCollections % kStressFullPeriod == 0;
    if (oldSpace.used() + survivorSpace.used() > oldThreshold || stressed) {
      // The error itself is built in the overdraft.
      TRY(isRaisingOutOfMemory() ? Status() : makeRoom(0));
    }
  }
  const uintptr_t newLimit = nursery.top + size + (heapSettings.stress ? 0 : kZeroingChunk);
  if (nursery.limit < edenDirtyEnd) {
    std::memset(reinterpret_cast<void*>(nursery.limit), 0, std::min(newLimit, edenDirtyEnd) - nursery.limit);
  }
  nursery.limit = newLimit;
  return tryAllocate(classAddress, size);
}

Result<Ref> registerIfFinalizable(Ref object) {
  if (!object.klass()->hasFinalizer) {
    return object;
  }
  const Handle handle = object;
  TRY(call<void>(registerFinalizer, handle));
  return *handle;
}

}  // namespace

NIB_IMAGE_STATE Space oldSpace{kOldStart, kOldStart};
constinit Nursery nursery{kYoungStart, kYoungStart};
void (*onPendingReferences)() = nullptr;

void configure(const Settings& settings) {
  heapSettings = settings;
  if (settings.maximumSize == 0) {
    heapSettings.maximumSize = roundUp(usableMemory() / 4, kHugePageSize);
  }
  heapSettings.maximumSize = std::min(std::max(heapSettings.maximumSize, settings.initialSize), kLargestHeap);
  oldDirtyEnd = std::max(oldDirtyEnd, roundUp(oldSpace.top + kShortCopy, kPageSize));
  nursery.limit = nursery.top;
  reserveRememberedSet();
  resizeGenerations();
  setOldThreshold();
}

Result<Ref> newInstance(Class* klass) {
  return registerIfFinalizable(TRY(allocate(shortAddress(klass), klass->instanceSize)));
}

Result<Ref> newArray(Class* arrayClass, int32_t length) {
  if (length < 0) {
    return raise(errors::kNegativeArraySize, "{}", length);
  }
  if (length > kLongestArray) {
    return raise(errors::kOutOfMemory, "Requested array size exceeds VM limit");
  }
  const Ref array = TRY(allocate(shortAddress(arrayClass), arraySize(length, arrayClass->elementShift)));
  array.at<int32_t>(kArrayLengthOffset) = length;
  return array;
}

Result<Ref> clone(Ref original) {
  const Handle source = original;
  Class* klass = original.klass();
  const size_t size = sizeOf(original, klass);
  const Ref copy =
      TRY(klass->isArray() ? newArray(klass, original.length()) : allocate(shortAddress(klass), size));
  std::memcpy(&copy.at<char>(kHeaderSize), &source->at<char>(kHeaderSize), size - kHeaderSize);
  if (!copy.isYoung()) {
    visitFields(copy, klass, [](Ref* field) { storeRef(field, *field); });
  }
  return registerIfFinalizable(copy);
}

size_t sizeOf(Ref object) { return sizeOf(object, object.klass()); }

void collect() {
  collectionIsRequested = true;
  fullCollection(Thoroughness::kComplete);
}

bool isVerbose() { return heapSettings.verbose; }
void setVerbose(bool verbose) { heapSettings.verbose = verbose; }

Usage usage() {
  Usage result = counters;
  result.used = heapUsed();
  result.maximum = std::max(heapSettings.maximumSize, result.used);
  result.youngUsed = edenUsed() + survivorSpace.used();
  result.survivorUsed = survivorSpace.used();
  result.youngCommitted = std::max(edenSize + edenSize / 2, result.youngUsed);
  result.committed =
      std::min(std::max(oldThreshold, oldSpace.used()) + result.youngCommitted, result.maximum);
  return result;
}

}  // namespace nib::heap
