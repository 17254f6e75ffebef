// The heap's spaces and collectors as java.lang.management shows them. They are named like those of HotSpot's
// serial collector, which works in the same way and which monitoring libraries know.
#pragma once

#include <array>
#include <string_view>

#include "vm/heap/handle.h"
#include "vm/heap/history.h"

namespace nib {

enum class Pool : uint8_t { kMetadata, kEden, kSurvivor, kOld };

inline constexpr std::array kPools{Pool::kMetadata, Pool::kEden, Pool::kSurvivor, Pool::kOld};

struct PoolUsage {
  size_t used;
  size_t committed;
  size_t maximum;
};

PoolUsage usageOf(Pool pool, const heap::Usage& heapUsage);

// A java.lang.management.MemoryUsage.
Result<Ref> newMemoryUsage(PoolUsage usage);

Pool poolOfBean(Ref bean);
bool isFullCollectorBean(Ref bean);
std::string_view collectorName(bool isFull);

// A com.sun.management.GcInfo, from the collector's GcInfoBuilder.
Result<Ref> newGcInfo(const Handle& builder, const heap::Collection& collection);

}  // namespace nib
