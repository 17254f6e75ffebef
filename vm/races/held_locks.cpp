#include "vm/races/held_locks.h"

#include <algorithm>

namespace nib::races {
namespace {

constinit uint32_t lockCount = kOptimisticStamp;

}  // namespace

bool HeldLocks::contains(uint32_t serial) const {
  return std::ranges::count(locks_, serial, &Lock::serial) != 0;
}

// Those taken after it are added again.
void HeldLocks::removeOutOfOrder(uint32_t serial) {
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

void nameLock(Channel& channel) {
  channel.serial = ++lockCount;
  channel.name = newLockName(channel.holder);
}

}  // namespace nib::races
