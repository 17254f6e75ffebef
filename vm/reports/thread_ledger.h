// What is kept about threads, in bounded memory however many come and go and however often they switch.
#pragma once

#include <array>
#include <cstdint>
#include <list>
#include <string>

#include "vm/reports/span.h"
#include "vm/reports/timeline.h"

namespace nib::reports {

struct ThreadFigures {
  std::array<int64_t, kPhaseNames.size()> times{};
  uint64_t switches = 0;  // how often it took over from another thread
  uint64_t enters = 0;
  uint64_t blockedEnters = 0;

  int64_t timeIn(Phase phase) const { return times.at(static_cast<size_t>(phase)); }

  // In wait, join, park, sleep and I/O.
  int64_t waitingTime() const;

  int64_t busyTime() const { return timeIn(Phase::kRunning) + timeIn(Phase::kBlocked); }

  void add(const ThreadFigures& other);
};

struct ThreadRecord : ThreadFigures {
  ThreadNumber number = kNoThread;
  std::string name;
  bool isOpen = true;
  Timeline timeline;
};

class ThreadLedger {
 public:
  static constexpr size_t kMostListed = 20'000;
  static constexpr size_t kMostPieces = 160'000;

  explicit ThreadLedger(bool keepsTimelines) : keepsTimelines_(keepsTimelines) {}

  // The record stays in place until it is closed.
  ThreadRecord& open();
  void addSpan(ThreadRecord& thread, const Span& span);
  void close(ThreadRecord& thread);

  // Of the closed records, keeps the kMostListed busiest and sums up the others.
  void trim();

  // By number.
  const std::list<ThreadRecord>& listed() const { return records_; }
  const ThreadFigures& unlisted() const { return unlisted_; }
  ThreadFigures total() const;
  uint64_t count() const { return lastNumber_; }

  // Neighbouring spans that together last less than this have been merged in the timelines.
  int64_t resolution() const { return resolution_; }

 private:
  void coarsenTimelines(int64_t now);

  bool keepsTimelines_;
  std::list<ThreadRecord> records_;
  ThreadFigures unlisted_;
  ThreadNumber lastNumber_ = kNoThread;
  size_t closedCount_ = 0;
  size_t pieceCount_ = 0;
  int64_t resolution_ = 0;
};

}  // namespace nib::reports
