// One run of the program under a plan: the VM's scheduler obeys it from the call on.
#pragma once

#include "vm/exploration/schedule.h"

namespace nib::exploration {

// Is given the outcome so far at the first failure, and the whole of it when the VM is about to exit.
using OutcomeReceiver = void (*)(Outcome& outcome, bool isFinal);

// Fixes what the boot of the class library could otherwise make differ between two processes.
void seedBoot(uint64_t seed);

// The plan must last. races::prepareTracking must have been called.
void startRun(const Plan& plan, OutcomeReceiver receiver);

// For an exit hook. Gives the status to exit with.
int finishRun(int status);

}  // namespace nib::exploration
