#include "vm/races/held_locks.h"

#include <algorithm>

namespace nib::races {
namespace {

constinit uint32_t lockCount = kOptimisticStamp;

}  // namespace

void HeldLocks::add(uint32_t serial, LockName name) {
  const HolderId outer = places.holder;
  const bool isReentry = !locks_.empty() && locks_.back().serial == serial;
  locks_.emplace_back() = {serial, name, outer};
  places.holder = isReentry ? outer : holderWith(outer, name);
}

void HeldLocks::remove(uint32_t serial) {
  if (locks_.empty() || locks_.back().serial != serial) [[unlikely]] {
    removeOutOfOrder(serial);
    return;
  }
  places.holder = locks_.back().outer;
  locks_.pop_back();
}

bool HeldLocks::contains(uint32_t serial) const {
  return std::ranges::count(locks_, serial, &Lock::serial) != 0;
}

// Those taken after it are added again.
[[gnu::noinline]] void HeldLocks::removeOutOfOrder(uint32_t serial) {
  const auto found = std::ranges::find(locks_.rbegin(), locks_.rend(), serial, &Lock::serial);
  if (found != locks_.rend()) {
    const std::vector<Lock> inner(found.base(), locks_.end());
    places.holder = found->outer;
    locks_.erase(found.base() - 1, locks_.end());
    for (const Lock& lock : inner) {
      add(lock.serial, lock.name);
    }
  }
}

Channel& lockOf(Ref object) {
  Channel& channel = channelOf(object, kMonitorOffset);
  if (channel.serial == 0) [[unlikely]] {
    channel.serial = ++lockCount;
    channel.name = newLockName(object);
  }
  return channel;
}

}  // namespace nib::races
