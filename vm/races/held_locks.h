// The locks that a thread holds: monitors, locks of java.util.concurrent, and an optimistic stamp.
#pragma once

#include "vm/races/ordering.h"

namespace nib::races {

// Only the running thread's may change, since Places::holder follows it.
class HeldLocks {
 public:
  void add(uint32_t serial, LockName name) {
    const HolderId outer = places.holder;
    const bool isReentry = !locks_.empty() && locks_.back().serial == serial;
    locks_.emplace_back() = {serial, name, outer};
    places.holder = isReentry ? outer : holderWith(outer, name);
  }

  void remove(uint32_t serial) {
    if (locks_.empty() || locks_.back().serial != serial) [[unlikely]] {
      removeOutOfOrder(serial);
      return;
    }
    places.holder = locks_.back().outer;
    locks_.pop_back();
  }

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

void nameLock(Channel& channel);

// The channel of an object's monitor, with a serial number and a name.
inline Channel& lockOf(Ref object) {
  Channel& channel = channelOf(object, kMonitorOffset);
  if (channel.serial == 0) [[unlikely]] {
    nameLock(channel);
  }
  return channel;
}

}  // namespace nib::races
