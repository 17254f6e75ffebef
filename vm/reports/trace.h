// Streams spans in Chrome's trace-event format, one event to a line.
#pragma once

#include <string>
#include <string_view>

#include "vm/reports/output_file.h"
#include "vm/reports/thread_ledger.h"

namespace nib::reports {

class Trace {
 public:
  Trace(OutputFile& file, const Labels& labels, std::string_view program);

  void nameThread(const ThreadRecord& thread);
  void addSpan(const ThreadRecord& thread, const Span& span);
  void finish();

 private:
  void addArguments(const Cause& cause);
  void addFlow(const ThreadRecord& thread, const Span& span);
  void flush();

  OutputFile& file_;
  const Labels& labels_;
  std::string pending_;
  int64_t flushedAt_ = 0;
  uint64_t flowCount_ = 0;
};

}  // namespace nib::reports
