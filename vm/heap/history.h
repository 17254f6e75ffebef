// What the heap holds and what the collections so far have done, for the management beans.
#pragma once

#include <vector>

#include "vm/heap/heap.h"

namespace nib::heap {

struct Collection {
  bool isFull;
  bool wasRequested;  // by System.gc, rather than by a lack of room
  int64_t startTime;  // on the monotonic clock
  int64_t endTime;
  Usage before;
  Usage after;
};

struct History {
  Collection lastYoung;
  Collection lastFull;
  uint64_t freedBytes;

  // The most that each space has held at the start or the end of a collection.
  size_t edenPeak;
  size_t survivorPeak;
  size_t oldPeak;

  // Called after each collection. It may make threads ready, but not switch or allocate in the heap.
  void (*onCollection)(const Collection& collection);

  void add(const Collection& collection);
};

extern constinit History history;

inline size_t edenUsed(const Usage& usage) { return usage.youngUsed - usage.survivorUsed; }
inline size_t oldUsed(const Usage& usage) { return usage.used - usage.youngUsed; }

// All that has been allocated, whether it is still there or not.
inline uint64_t allocatedBytes() { return history.freedBytes + usage().used; }

// Every instance of the class and its subclasses, with dead ones that have not been collected yet.
std::vector<Ref> instancesOf(const Class* klass);

// What -verbose:gc sets.
bool isVerbose();
void setVerbose(bool verbose);

}  // namespace nib::heap
