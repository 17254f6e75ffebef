// --explore. The VM stops just before the program, and from then on only forks:
//
//   this process --- the first schedule, which shows what to warm up
//                +-- a worker for each job --- one schedule after another
//                +-- the runs that shrink a failure, and the one that narrates it
#pragma once

#include "vm/exploration/schedule.h"

namespace nib::exploration {

// Returns only in a fork, whose caller goes on into the program. `plan` is that of the first schedule.
void search(const Plan& plan);

}  // namespace nib::exploration
