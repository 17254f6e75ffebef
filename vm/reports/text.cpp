// The tables of --stats. Names come last in a row, so that no length or script upsets the columns.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <vector>

#include "threads/clock.h"
#include "vm/reports/formats.h"

namespace nib::reports {
namespace {

constexpr size_t kRowsShown = 10;

std::string grouped(uint64_t number) {
  return number < 1000 ? std::to_string(number)
                       : fmt::format("{},{:03}", grouped(number / 1000), number % 1000);
}

std::string percent(double share) { return fmt::format("{:.3f}%", 100 * share); }

std::string readableTime(int64_t nanoseconds) {
  const auto in = [nanoseconds](int64_t unit) { return shareOf(nanoseconds, unit); };
  if (nanoseconds >= threads::kSecond) {
    return fmt::format("{:.2f} s", in(threads::kSecond));
  }
  if (nanoseconds >= threads::kMillisecond) {
    return fmt::format("{:.1f} ms", in(threads::kMillisecond));
  }
  return nanoseconds == 0 ? "0" : fmt::format("{:.1f} us", in(threads::kMicrosecond));
}

// A name must not be able to start a line or to command the terminal.
std::string withoutControls(std::string_view text) {
  constexpr uint8_t kDelete = 0x7f;
  constexpr uint8_t kLeadOfUpperControls = 0xc2;  // U+0080 to U+009F are this byte and then their own value
  constexpr uint8_t kLastUpperControl = 0x9f;
  std::string safe;
  for (size_t index = 0; index < text.size(); ++index) {
    const auto byte = static_cast<uint8_t>(text[index]);
    if (byte == kLeadOfUpperControls && index + 1 < text.size() &&
        static_cast<uint8_t>(text[index + 1]) <= kLastUpperControl) {
      safe += fmt::format("\\u{:04x}", static_cast<uint8_t>(text[++index]));
    } else if (byte < ' ' || byte == kDelete) {
      safe += fmt::format("\\u{:04x}", byte);
    } else {
      safe += text[index];
    }
  }
  return safe;
}

// Figures are aligned to the right, and the last cell of a row to the left.
class TextTable {
 public:
  explicit TextTable(std::string title) : title_(std::move(title)) {}

  void add(std::vector<std::string> cells) {
    widths_.resize(cells.size() - 1);
    for (size_t column = 0; column < widths_.size(); ++column) {
      widths_[column] = std::max(widths_[column], cells[column].size());
    }
    rows_.push_back(std::move(cells));
  }

  std::string text() const {
    std::string text = fmt::format("\n{}\n", title_);
    for (const std::vector<std::string>& cells : rows_) {
      for (size_t column = 0; column < widths_.size(); ++column) {
        text += fmt::format("  {:>{}}", cells[column], widths_[column]);
      }
      text += fmt::format("  {}\n", withoutControls(cells.back()));
    }
    return text;
  }

 private:
  std::string title_;
  std::vector<size_t> widths_;
  std::vector<std::vector<std::string>> rows_;
};

template <class Row>
std::span<const Row> shownOf(const std::vector<Row>& rows) {
  return {rows.data(), std::min(rows.size(), kRowsShown)};
}

std::string usageTable(const Statistics& statistics) {
  TextTable table("Usage");
  table.add({grouped(statistics.objectsAllocated), "objects allocated"});
  table.add({grouped(statistics.counters.objectsLocked), "objects locked"});
  table.add({grouped(statistics.enters() + statistics.exits()), "monitor operations"});
  table.add({grouped(statistics.counters.mostHeld), "most monitors held at once"});
  return table.text();
}

std::string pathTable(const Statistics& statistics) {
  const monitors::Counters& counters = statistics.counters;
  TextTable table("Paths");
  const auto addShare = [&table](uint64_t part, uint64_t whole, const char* meaning) {
    table.add({grouped(part), percent(shareOf(part, whole)), meaning});
  };
  table.add({grouped(statistics.enters()), "", "enters"});
  addShare(counters.fastEnters, statistics.enters(), "  fast");
  addShare(counters.slowEnters, statistics.enters(), "  slow");
  addShare(counters.entersAtCountZero, statistics.enters(), "  at count zero");
  addShare(counters.blockedEnters, statistics.enters(), "  blocked");
  table.add({grouped(statistics.exits()), "", "exits"});
  addShare(counters.fastExits, statistics.exits(), "  fast");
  addShare(counters.slowExits, statistics.exits(), "  slow");
  return table.text();
}

std::string cacheTable(const Statistics& statistics) {
  TextTable table("Operations that miss an LRU cache");
  for (const size_t size : kCacheSizes) {
    table.add(
        {percent(statistics.missRate(size)), fmt::format("of {} mutex{}", size, size == 1 ? "" : "es")});
  }
  return table.text();
}

std::string classTable(const Statistics& statistics) {
  TextTable table("Most-locked classes");
  table.add({"enters", "blocked", "objects", "class"});
  for (const LockUse& use : shownOf(statistics.locks.classes)) {
    table.add({grouped(use.enters), grouped(use.blockedEnters), grouped(use.objects),
               statistics.labels[use.label]});
  }
  return table.text();
}

std::string lineTable(const Statistics& statistics) {
  TextTable table("Most-locked lines");
  table.add({"enters", "blocked", "line"});
  for (const LockUse& use : shownOf(statistics.locks.lines)) {
    table.add({grouped(use.enters), grouped(use.blockedEnters), statistics.labels[use.label]});
  }
  return table.text();
}

std::string contentionTable(const Statistics& statistics) {
  if (statistics.locks.contention.empty()) {
    return "\nNo thread blocked on a monitor.\n";
  }
  const Labels& labels = statistics.labels;
  TextTable table("Contended locks");
  table.add({"blocked", "longest", "blocks", "lock"});
  for (const Contention& row : shownOf(statistics.locks.contention)) {
    table.add(
        {readableTime(row.blockedTime), readableTime(row.longest), grouped(row.blocks), labels[row.lock]});
    table.add({"", "", "",
               fmt::format("  wanted at {}{}", labels[row.line], row.isAfterWait ? ", after wait" : "")});
    table.add({"", "", "", fmt::format("  held from {}", labels[row.holderLine])});
  }
  return table.text();
}

std::string nestingTable(const Statistics& statistics) {
  TextTable table("Enters by nesting depth");
  table.add({"same monitor", "different monitors", "depth"});
  for (const NestingRange& range : statistics.locks.nesting) {
    table.add({grouped(range.inSameMonitor), grouped(range.inDifferentMonitors),
               grouped(range.from) + (range.to != range.from ? " to " + grouped(range.to) : "")});
  }
  return table.text();
}

std::string threadTable(const ThreadLedger& threads) {
  std::vector<const ThreadRecord*> busiest;
  for (const ThreadRecord& thread : threads.listed()) {
    busiest.push_back(&thread);
  }
  std::ranges::stable_sort(busiest, std::greater(), &ThreadRecord::busyTime);
  TextTable table(busiest.size() > kRowsShown ? "Busiest threads" : "Threads");
  const auto addThread = [&table](const ThreadFigures& figures, const std::string& name) {
    table.add({readableTime(figures.timeIn(Phase::kRunning)), readableTime(figures.timeIn(Phase::kReady)),
               readableTime(figures.timeIn(Phase::kBlocked)), readableTime(figures.waitingTime()),
               grouped(figures.switches), grouped(figures.enters), name});
  };
  table.add({"running", "ready", "blocked", "waiting", "switches", "enters", "thread"});
  for (const ThreadRecord* thread : shownOf(busiest)) {
    addThread(*thread, thread->name);
  }
  if (threads.count() > 1) {
    addThread(threads.total(), fmt::format("(all {})", grouped(threads.count())));
  }
  return table.text();
}

}  // namespace

std::string statisticsAsText(const Statistics& statistics) {
  return fmt::format("nib: monitor statistics, over {}{} with --monitors={}\n",
                     readableTime(statistics.duration), statistics.isTimeVirtual ? " of virtual time" : "",
                     statistics.scheme) +
         usageTable(statistics) + pathTable(statistics) + cacheTable(statistics) + classTable(statistics) +
         lineTable(statistics) + contentionTable(statistics) + nestingTable(statistics) +
         threadTable(statistics.threads);
}

}  // namespace nib::reports
