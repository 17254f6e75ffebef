// Turns the steps of a run into an interleaving that a person can read.
#pragma once

#include <deque>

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

  // It is put into words at the end, when it is known which accesses have raced.
  struct NotedTurn {
    std::vector<Entry> recent;
    size_t omitted = 0;
    Happening ending;
  };

  void closeTurn(const SearchedThread& thread, std::string action, std::string location, bool isPreemption);
  static void tell(NotedTurn& turn, std::vector<Happening>& happenings);

  NotedTurn present_{};
  std::deque<NotedTurn> past_;
  uint32_t turnCount_ = 0;
};

// The newest frame of the program on the current stack, or else the newest of all.
std::string presentLocation();

}  // namespace nib::exploration
