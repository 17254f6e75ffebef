// The cost of select grows with the descriptors that it is given. So when there are many, those that have
// long been quiet move into an epoll set, which takes one place in the select.
#include "threads/poller.h"

#include <poll.h>
#include <sys/epoll.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <vector>

#include "threads/scheduler.h"
#include "threads/signals.h"

namespace nib::threads {
namespace {

constexpr size_t kMostWithoutEpoll = 32;
constexpr uint32_t kRoundsUntilQuiet = 8;

// A busy process polls at most this often, and spends at most about a tenth of its time on it.
constexpr int64_t kShortestPollInterval = 250 * kMicrosecond;
constexpr int64_t kPollIntervalPerCost = 10;

// An fd_set of any size.
class DescriptorSet {
 public:
  void clear(int highest) { words_.assign(highest / kWordBits + 1, 0); }
  void add(int fd) { words_[fd / kWordBits] |= uint64_t{1} << fd % kWordBits; }
  bool has(int fd) const { return (words_[fd / kWordBits] >> fd % kWordBits & 1) != 0; }
  uint64_t* data() { return words_.data(); }

 private:
  static constexpr int kWordBits = 64;

  std::vector<uint64_t> words_;
};

// Lives on the waiting thread's stack.
struct DescriptorWait {
  Context* thread;
  int events;
  Links<DescriptorWait> links{};
  bool isListed = true;
  bool isReady = false;
};

using DescriptorWaits = List<DescriptorWait, &DescriptorWait::links>;

struct Watch {
  DescriptorWaits waits;
  int events = 0;  // of all the waits
  uint32_t rounds = 0;
  bool isSelected = false;  // listed in `selected`, which may outlast its waits
  bool isQuiet = false;     // in the epoll set instead
};

constinit std::vector<Watch> watches;  // by descriptor
constinit std::vector<int> selected;
constinit DescriptorSet readable;
constinit DescriptorSet writable;
constinit int quietSet = -1;
constinit size_t quietCount = 0;
constinit size_t waitCount = 0;
constinit int64_t nextPollTime = 0;

// Brings a watch up to date after a change of its waits.
void refreshWatch(int fd) {
  Watch& watch = watches[fd];
  if (watch.isQuiet) {
    epoll_ctl(quietSet, EPOLL_CTL_DEL, fd, nullptr);
    watch.isQuiet = false;
    --quietCount;
  }
  watch.rounds = 0;
  watch.events = 0;
  for (const DescriptorWait* wait = watch.waits.first(); wait != nullptr;
       wait = DescriptorWaits::after(*wait)) {
    watch.events |= wait->events;
  }
  if (watch.events != 0 && !watch.isSelected) {
    watch.isSelected = true;
    selected.push_back(fd);
  }
}

void unlistWait(int fd, DescriptorWait& wait) {
  watches[fd].waits.remove(wait);
  wait.isListed = false;
  --waitCount;
}

void endWaits(int fd, int events, bool isReady) {
  for (DescriptorWait* next = watches[fd].waits.first(); next != nullptr;) {
    DescriptorWait& wait = *next;
    next = DescriptorWaits::after(wait);
    if ((wait.events & events) != 0) {
      unlistWait(fd, wait);
      wait.isReady = isReady;
      wake(*wait.thread);
    }
  }
  refreshWatch(fd);
}

bool moveToQuietSet(int fd) {
  if (quietSet < 0) {
    quietSet = epoll_create1(EPOLL_CLOEXEC);
  }
  static_assert(POLLIN == static_cast<int>(EPOLLIN) && POLLOUT == static_cast<int>(EPOLLOUT));
  epoll_event event{.events = static_cast<uint32_t>(watches[fd].events), .data = {.fd = fd}};
  watches[fd].isQuiet = epoll_ctl(quietSet, EPOLL_CTL_ADD, fd, &event) == 0;
  quietCount += watches[fd].isQuiet ? 1 : 0;
  return watches[fd].isQuiet;
}

void collectQuietSet() {
  static constinit std::array<epoll_event, 256> events{};
  const int count = epoll_wait(quietSet, events.data(), events.size(), 0);
  for (const epoll_event& event : std::span(events.data(), std::max(count, 0))) {
    const bool isBroken = (event.events & (EPOLLERR | EPOLLHUP)) != 0;
    endWaits(event.data.fd, isBroken ? POLLIN | POLLOUT : static_cast<int>(event.events), true);
  }
}

// Returns the highest descriptor in the sets.
int fillDescriptorSets() {
  const bool areMany = selected.size() + quietCount > kMostWithoutEpoll;
  std::erase_if(selected, [areMany](int fd) {
    Watch& watch = watches[fd];
    watch.isSelected =
        watch.events != 0 && !(areMany && ++watch.rounds > kRoundsUntilQuiet && moveToQuietSet(fd));
    return !watch.isSelected;
  });
  const int highest = std::max(quietSet, selected.empty() ? -1 : std::ranges::max(selected));
  readable.clear(highest);
  writable.clear(highest);
  for (const int fd : selected) {
    if ((watches[fd].events & POLLIN) != 0) {
      readable.add(fd);
    }
    if ((watches[fd].events & POLLOUT) != 0) {
      writable.add(fd);
    }
  }
  if (quietCount > 0) {
    readable.add(quietSet);
  }
  return highest;
}

}  // namespace

Readiness awaitDescriptor(int fd, int events, int64_t deadline) {
  if (static_cast<size_t>(fd) >= watches.size()) {
    watches.resize(fd + 1);
  }
  DescriptorWait wait{.thread = current, .events = events};
  watches[fd].waits.pushBack(wait);
  ++waitCount;
  refreshWatch(fd);
  const bool wasWoken = block(deadline);
  if (wait.isListed) {
    unlistWait(fd, wait);
    refreshWatch(fd);
  }
  if (wait.isReady) {
    return Readiness::kReady;
  }
  return wasWoken ? Readiness::kCancelled : Readiness::kTimedOut;
}

void cancelWaitsOn(int fd) {
  if (static_cast<size_t>(fd) < watches.size()) {
    endWaits(fd, POLLIN | POLLOUT, false);
  }
}

bool hasDescriptorWaiters() { return waitCount > 0; }

void pollDescriptors(int64_t nanoseconds) {
  const int highest = fillDescriptorSets();

  // The C library's select would copy the timeout, and so miss a signal that comes just before the call.
  timespec* timeout =
      timeoutUnlessSignalled({.tv_sec = nanoseconds / kSecond, .tv_nsec = nanoseconds % kSecond});
  const long count =
      syscall(SYS_pselect6, highest + 1, readable.data(), writable.data(), nullptr, timeout, nullptr);

  // After EBADF the sets are unchanged, so every thread tries again, and one learns of the error.
  if (count > 0 || (count < 0 && errno == EBADF)) {
    for (const int fd : selected) {
      const int events = (readable.has(fd) ? POLLIN : 0) | (writable.has(fd) ? POLLOUT : 0);
      if (events != 0) {
        endWaits(fd, events, true);
      }
    }
    if (quietCount > 0 && readable.has(quietSet)) {
      collectQuietSet();
    }
  }
  if (waitCount > 0) {
    nextPollTime = realTime() + kShortestPollInterval;
  }
}

void pollDescriptorsIfDue() {
  if (waitCount == 0) {
    return;
  }
  if (const int64_t start = realTime(); start >= nextPollTime) {
    pollDescriptors(0);
    const int64_t end = realTime();
    nextPollTime =
        end + std::clamp((end - start) * kPollIntervalPerCost, kShortestPollInterval, 10 * kMillisecond);
  }
}

}  // namespace nib::threads
