#include "vm/reports/lock_watcher.h"

#include <algorithm>
#include <functional>
#include <iterator>

namespace nib::reports {
namespace {

LockUse& useOf(std::vector<LockUse>& uses, Label label) {
  while (uses.size() <= label) {
    uses.push_back({.label = static_cast<Label>(uses.size())});
  }
  return uses[label];
}

template <class Row, class Weight>
std::vector<Row> greatestRows(std::vector<Row> rows, Weight weight) {
  std::ranges::stable_sort(rows, std::greater(), weight);
  rows.resize(std::min(rows.size(), LockProfile::kMostRows));
  return rows;
}

std::vector<LockUse> mostEntered(std::vector<LockUse> uses) {
  std::erase_if(uses, [](const LockUse& use) { return use.enters == 0; });
  return greatestRows(std::move(uses), &LockUse::enters);
}

// The newest is nearly always the one.
template <class Monitors>
auto findHeld(Monitors& monitors, Ref object) {
  return std::find_if(monitors.rbegin(), monitors.rend(),
                      [object](const auto& held) { return *held.object == object; });
}

}  // namespace

std::vector<LockWatcher::HeldMonitor>& LockWatcher::monitorsOf(const monitors::Locker& thread) {
  if (thread.index >= holdings_.size()) {
    holdings_.resize(thread.index + 1);
  }
  Holdings& holdings = holdings_[thread.index];
  // With unbalanced bytecode, the slot's last thread may have died inside a monitor.
  if (const ThreadNumber number = threads_.recordOf(thread).number; holdings.thread != number) {
    holdings.thread = number;
    holdings.monitors.clear();
  }
  return holdings.monitors;
}

NestingRange& LockWatcher::rangeOf(uint64_t depth) {
  const size_t index = NestingRange::indexOf(depth);
  while (nesting_.size() <= index) {
    const uint64_t last = nesting_.empty() ? 0 : nesting_.back().to;
    nesting_.push_back({.from = last + 1, .to = last < NestingRange::kDeepestExact ? last + 1 : 2 * last});
  }
  return nesting_[index];
}

void LockWatcher::lockingFirst(monitors::Object object) {
  ++useOf(classes_, labels_.classOfLock(Ref::fromBits(object))).objects;
}

void LockWatcher::countUse(Ref object, Label line, bool isBlocked) {
  const auto count = [isBlocked](auto& figures) {
    ++figures.enters;
    figures.blockedEnters += isBlocked ? 1 : 0;
  };
  count(useOf(classes_, labels_.classOfLock(object)));
  count(useOf(lines_, line));
  count(threads_.recordOf(currentThread()));
}

void LockWatcher::mustWait(monitors::Object object) {
  countUse(Ref::fromBits(object), labels_.currentLine(), /*isBlocked=*/true);
}

void LockWatcher::entered(monitors::Object object, uint64_t depth, bool wasBlocked) {
  const Ref lock = Ref::fromBits(object);
  const Label line = labels_.currentLine();
  if (!wasBlocked) {
    countUse(lock, line, /*isBlocked=*/false);
  }
  std::vector<HeldMonitor>& held = monitorsOf(currentThread());
  if (depth == 1) {
    held.push_back({lock, line});
  }
  ++rangeOf(depth).inSameMonitor;
  // The list lacks a monitor that was entered before the program began.
  ++rangeOf(std::max<size_t>(held.size(), 1)).inDifferentMonitors;
}

void LockWatcher::exited(monitors::Object object, uint64_t depthLeft) {
  if (depthLeft != 0) {
    return;
  }
  std::vector<HeldMonitor>& held = monitorsOf(currentThread());
  if (const auto entry = findHeld(held, Ref::fromBits(object)); entry != held.rend()) {
    held.erase(std::prev(entry.base()));
  }
}

void LockWatcher::blocking(monitors::Object object, monitors::Locker& holder) {
  noteBlocked(currentThread(), Ref::fromBits(object), holder);
}

void LockWatcher::notified(monitors::Object object, monitors::Locker& waiter) {
  noteBlocked(waiter, Ref::fromBits(object), currentThread());
}

Label LockWatcher::lineOfEnter(const monitors::Locker& thread, Ref object) {
  const std::vector<HeldMonitor>& held = monitorsOf(thread);
  const auto entry = findHeld(held, object);
  return entry != held.rend() ? entry->line : kNoLabel;
}

void LockWatcher::noteBlocked(const monitors::Locker& thread, Ref object, const monitors::Locker& holder) {
  const bool isAfterWait = static_cast<const JavaThread&>(thread).activity == JavaThread::Activity::kWaiting;
  // A holder that was handed the monitor and has not run yet is still at the line where it blocked.
  const Label holderLine = lineOfEnter(holder, object);
  threads_.noteBlocked(thread,
                       {.other = threads_.recordOf(holder).number,
                        .lock = labels_.classOfLock(object),
                        .line = isAfterWait ? lineOfEnter(thread, object) : labels_.currentLine(),
                        .holderLine = holderLine != kNoLabel ? holderLine : threads_.lineOfBlock(holder),
                        .isHeld = true,
                        .isAfterWait = isAfterWait});
}

void LockWatcher::noteSpan(const Span& span) {
  const Cause& cause = span.cause;
  if (span.phase != Phase::kBlocked || cause.lock == kNoLabel) {
    return;
  }
  const Contention first{cause.lock, cause.line, cause.holderLine, cause.isAfterWait};
  Contention& row =
      contention_.try_emplace({first.lock, first.line, first.holderLine, first.isAfterWait}, first)
          .first->second;
  ++row.blocks;
  row.blockedTime += span.duration();
  row.longest = std::max(row.longest, span.duration());
}

LockProfile LockWatcher::profile() const {
  std::vector<Contention> contention;
  for (const auto& [place, row] : contention_) {
    contention.push_back(row);
  }
  return {.classes = mostEntered(classes_),
          .lines = mostEntered(lines_),
          .contention = greatestRows(std::move(contention), &Contention::blockedTime),
          .nesting = nesting_};
}

}  // namespace nib::reports
