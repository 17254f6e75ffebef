// Runs a schedule in a fork of this process, and brings back how it came out.
#pragma once

#include "vm/exploration/schedule.h"

namespace nib::exploration {

struct Job {
  Plan plan;
  bool wantsSites = false;
  bool wantsWarmUp = false;
};

// Two files in memory, for a fork's output and its outcome. One fork uses them at a time.
class Sandbox {
 public:
  Sandbox();

  // Like fork, this returns twice: true in the new process, whose caller must go on into the program; and
  // false here, once that process has ended. The job must last.
  [[nodiscard]] bool enter(const Job& job) const;

  // Of the last job. Any process that has this sandbox may ask.
  Outcome outcome() const;

 private:
  int output_;
  int results_;
};

// fork, for a process that is killed when this one ends.
int forkDependent();

}  // namespace nib::exploration
