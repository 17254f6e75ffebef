#include "vm/reports/timeline.h"

#include <utility>

namespace nib::reports {

void Timeline::add(const Span& span, int64_t resolution) {
  const auto timeIn = [&span](Phase phase) { return span.phase == phase ? span.duration() : 0; };
  append({span, 1, timeIn(Phase::kRunning), timeIn(Phase::kBlocked)}, resolution);
}

void Timeline::coarsen(int64_t resolution) {
  for (const Piece& piece : std::exchange(pieces_, {})) {
    append(piece, resolution);
  }
}

void Timeline::append(const Piece& piece, int64_t resolution) {
  if (pieces_.empty() || piece.end - pieces_.back().start >= resolution) {
    pieces_.push_back(piece);
    return;
  }
  Piece& last = pieces_.back();
  const auto weight = [](const Piece& part) {
    return std::pair(part.blockedTime, part.duration() - part.runningTime);
  };
  if (weight(piece) > weight(last)) {
    last.phase = piece.phase;
    last.cause = piece.cause;
  }
  last.end = piece.end;
  last.spans += piece.spans;
  last.runningTime += piece.runningTime;
  last.blockedTime += piece.blockedTime;
}

}  // namespace nib::reports
