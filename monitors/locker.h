// A thread as the monitors see it.
#pragma once

#include "threads/context.h"

namespace nib::monitors {

// Any non-zero number that names an object until the next rekey().
using Object = uint32_t;

struct Queues;

struct Locker : threads::Context {
  enum class Place : uint8_t { kNowhere, kBlocked, kWaiting };

  Queues* queues = nullptr;  // of the monitor that it is trying to enter or is waiting on
  threads::Links<Locker> monitorLinks;
  Queues* firstWatched = nullptr;  // the monitors it holds that may raise its priority
  uint8_t basePriority = threads::kNormalPriority;
  Place place = Place::kNowhere;  // which of the two queues it is in
  bool isEntering = false;
  bool wasNotified = false;
  bool wasOvertaken = false;  // it was woken, and found the monitor taken again
};

inline Locker& currentLocker() { return static_cast<Locker&>(*threads::current); }

}  // namespace nib::monitors
