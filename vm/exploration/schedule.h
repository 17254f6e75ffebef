// What makes one run of a program differ from another, and how a run came out.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "vm/launcher/options.h"
#include "vm/races/places.h"

namespace nib::exploration {

using races::SiteKey;

// A thread runs until its own count of steps reaches `endStep`, or until it blocks. Since the count is the
// thread's own, a turn keeps its meaning when others are taken out.
struct Turn {
  uint32_t thread;
  uint32_t endStep;
};

// Any other choice, made when a thread has taken so many steps.
struct Event {
  enum class Kind : uint32_t {
    kNotify,          // it notified the thread `other`
    kSuccessor,       // it freed a monitor, and woke the thread `other`
    kSpuriousWakeUp,  // its wait or park returned for no reason
    kDelay,           // it was held up until the next timer was due
  };

  uint32_t thread;
  uint32_t step;
  Kind kind;
  uint32_t other;
};

struct Schedule {
  std::vector<Turn> turns;
  std::vector<Event> events;

  size_t switchCount() const { return turns.empty() ? 0 : turns.size() - 1; }
};

struct SiteVisits {
  SiteKey site;
  uint32_t visits;
};

// What earlier schedules have shown.
struct Knowledge {
  std::span<const SiteKey> racyKeys;
  std::span<const SiteVisits> sites;
  uint32_t majorSteps = 0;  // 0 if there has been no schedule yet
};

// All that a run depends on, apart from the program and its input.
struct Plan {
  uint64_t seed = 0;
  uint64_t stepLimit = UINT64_MAX;
  uint64_t pollsAtTrueSpeed = UINT64_MAX;  // see pace.h
  Knowledge knowledge;
  bool stepsAtAnyAccess = true;
  bool failsOnRaces = false;

  // The choices are either these, or made at random in this way.
  const Schedule* script = nullptr;
  Options::Strategy strategy = Options::Strategy::kMixed;
  bool allowsSpuriousWakeUps = false;

  bool records = false;
  bool narrates = false;
  bool stopsAtFailure = false;
};

enum class Verdict : uint8_t { kPassed, kInconclusive, kException, kExit, kDeadlock, kStall, kRace, kCrash };

// One line of an interleaving.
struct Happening {
  uint32_t turn;  // from 1
  bool isPreemption;
  std::string thread;
  std::string action;
  std::string location;
};

struct Outcome {
  struct Figures {
    Verdict verdict;
    bool hadChoice;    // two of the program's threads were ready at once
    bool feltOutside;  // real I/O may have had a say
    bool leftScript;   // some turn could not be taken as written
    bool usedInput;
    bool polledThroughSleep;
    uint32_t majorSteps;
    uint64_t steps;        // as the limit counts them
    uint64_t fingerprint;  // of the switches
  } figures{};

  std::string identity;  // equal for two runs that fail in the same way
  std::string summary;
  std::string details;
  Schedule schedule;  // up to the failure
  std::vector<Happening> interleaving;

  std::vector<SiteKey> newRacyKeys;
  std::vector<SiteVisits> sites;
  std::vector<std::string> warmUp;     // see warm_up.h
  std::vector<std::string> checksums;  // see class_checksums.h
  std::string output;

  bool hasFailed() const { return figures.verdict > Verdict::kInconclusive; }
};

}  // namespace nib::exploration
