// Recognizes and describes the ways in which a run can fail. Nothing here runs Java or switches.
#pragma once

#include <optional>

#include "vm/exploration/schedule.h"
#include "vm/races/detector.h"

namespace nib::exploration {

struct Failure {
  Verdict verdict;
  std::string identity;
  std::string summary;
  std::string details = {};

  // The last line of the interleaving, if the running thread is to blame.
  std::string action = {};
  std::string location = {};
};

// None for ThreadDeath, which is how a thread is told to end.
std::optional<Failure> failureOfException(Ref exception);

Failure failureOfExit(int status);
Failure failureOfRace(const races::Race& race);

// A cycle of locks. One that has a lock of java.util.concurrent in it might yet be broken by an interrupt.
std::optional<Failure> findDeadlock(bool monitorsOnly);

// To be called when no thread is ready: a failure unless a timer or I/O can wake one of the program's.
std::optional<Failure> findStall();

// A clause to say that only daemon threads are getting anywhere, which may hide a stall; or nothing.
std::string describeLikelyStall();

}  // namespace nib::exploration
