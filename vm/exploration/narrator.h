// Turns the steps of a run into an interleaving that a person can read.
#pragma once

#include "vm/exploration/ready_threads.h"

namespace nib::exploration {

class Narrator {
 public:
  void noteStep(const races::Step& step);
  void noteRemark(std::string_view remark);

  // Ends the turn of a thread that has been preempted, has blocked or has ended.
  void endTurn(const SearchedThread& thread);

  // Ends the last turn. `thread` is null if none is running.
  std::vector<Happening> finish(const SearchedThread* thread, std::string_view action,
                                std::string_view location);

 private:
  struct Entry {
    races::Step step;
    std::string remark;
  };

  void flushSteps(const std::string& thread);

  std::vector<Entry> recent_;
  size_t omitted_ = 0;
  uint32_t turn_ = 1;
  std::vector<Happening> happenings_;
};

// The newest frame of the program on the current stack, or else the newest of all.
std::string presentLocation();

}  // namespace nib::exploration
