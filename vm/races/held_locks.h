// The locks that a thread holds: monitors, locks of java.util.concurrent, and an optimistic stamp.
#pragma once

#include "vm/races/ordering.h"

namespace nib::races {

// Only the running thread's may change, since Places::holder follows it.
class HeldLocks {
 public:
  void add(uint32_t serial, LockName name);
  void remove(uint32_t serial);
  bool contains(uint32_t serial) const;

 private:
  struct Lock {
    uint32_t serial;
    LockName name;
    HolderId outer;  // the thread without it
  };

  void removeOutOfOrder(uint32_t serial);

  std::vector<Lock> locks_;
};

// The channel of an object's monitor, with a serial number and a name.
Channel& lockOf(Ref object);

}  // namespace nib::races
