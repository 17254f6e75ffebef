#include "vm/reports/trace.h"

#include <fmt/core.h>

#include <array>
#include <iterator>
#include <utility>

#include "threads/clock.h"
#include "vm/reports/formats.h"

namespace nib::reports {
namespace {

constexpr int kTraceVersion = 1;

// Events are written out when there are so many bytes of them, or with the first that comes after this time.
constexpr size_t kMostPendingBytes = 64 * 1024;
constexpr int64_t kFlushInterval = 100 * threads::kMillisecond;

std::string inMicroseconds(int64_t nanoseconds) {
  return fmt::format("{}.{:03}", nanoseconds / threads::kMicrosecond, nanoseconds % threads::kMicrosecond);
}

}  // namespace

Trace::Trace(OutputFile& file, const Labels& labels, std::string_view program)
    : file_(file),
      labels_(labels),
      pending_(fmt::format(R"({{"traceEvents":[
{{"ph":"M","pid":1,"name":"process_name","args":{{"name":{}}}}})",
                           quotedForJson(program))) {
  flush();
}

void Trace::nameThread(const ThreadRecord& thread) {
  fmt::format_to(std::back_inserter(pending_), R"(,
{{"ph":"M","pid":1,"tid":{},"name":"thread_name","args":{{"name":{}}}}})",
                 thread.number, quotedForJson(thread.name));
}

void Trace::addSpan(const ThreadRecord& thread, const Span& span) {
  fmt::format_to(std::back_inserter(pending_), R"(,
{{"ph":"X","pid":1,"tid":{},"ts":{},"dur":{},"name":"{}")",
                 thread.number, inMicroseconds(span.start), inMicroseconds(span.duration()),
                 kPhaseNames.at(static_cast<size_t>(span.phase)));
  addArguments(span.cause);
  pending_ += '}';
  if (span.cause.other != kNoThread) {
    addFlow(thread, span);
  }
  if (pending_.size() >= kMostPendingBytes || span.end - flushedAt_ >= kFlushInterval) {
    flush();
    flushedAt_ = span.end;
  }
}

void Trace::addArguments(const Cause& cause) {
  std::string arguments;
  const auto add = [&arguments](std::string_view key, const std::string& value) {
    arguments += fmt::format(R"({}"{}":{})", arguments.empty() ? "" : ",", key, value);
  };
  if (cause.other != kNoThread) {
    add(cause.isHeld ? "holder" : "woken_by", std::to_string(cause.other));
  }
  const std::array<std::pair<std::string_view, Label>, 3> texts{
      {{"class", cause.lock}, {"line", cause.line}, {"holder_line", cause.holderLine}}};
  for (const auto& [key, label] : texts) {
    if (label != kNoLabel) {
      add(key, quotedForJson(labels_[label]));
    }
  }
  if (!arguments.empty()) {
    pending_ += fmt::format(R"(,"args":{{{}}})", arguments);
  }
}

// An arrow from the holder to the start of the span, or from the thread that ended the wait to its end.
void Trace::addFlow(const ThreadRecord& thread, const Span& span) {
  const bool isHeld = span.cause.isHeld;
  const std::string shared = fmt::format(R"("pid":1,"ts":{},"id":{},"cat":"wait","name":"{}")",
                                         inMicroseconds(isHeld ? span.start : span.end), ++flowCount_,
                                         isHeld ? "holds up" : "wakes");
  fmt::format_to(std::back_inserter(pending_), R"(,
{{"ph":"s","tid":{0},{2}}},
{{"ph":"f","bp":"e","tid":{1},{2}}})",
                 span.cause.other, thread.number, shared);
}

// The other keys come last, since a reader may stop at one that it does not know.
void Trace::finish() {
  pending_ += fmt::format("\n],\"displayTimeUnit\":\"ns\",\"format_version\":{}}}\n", kTraceVersion);
  flush();
}

void Trace::flush() {
  file_.write(pending_);
  pending_.clear();
}

}  // namespace nib::reports
