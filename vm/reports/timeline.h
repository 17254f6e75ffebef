// The spans of one thread, kept for the web page. To bound their number, neighbours can be merged.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "vm/reports/span.h"

namespace nib::reports {

class Timeline {
 public:
  // One span, or several that were merged. Then its phase and cause are those of one of them: a blocked one,
  // if there is any.
  struct Piece : Span {
    uint64_t spans;
    int64_t runningTime;
    int64_t blockedTime;
  };

  // Merges neighbours that together last less than `resolution`.
  void add(const Span& span, int64_t resolution);
  void coarsen(int64_t resolution);

  std::span<const Piece> pieces() const { return pieces_; }

 private:
  void append(const Piece& piece, int64_t resolution);

  std::vector<Piece> pieces_;
};

}  // namespace nib::reports
