// One number for all that a report says about an access: its thread, the locks held, and the stack.
//
// Calls form a tree. A frame is tagged with its node at its first observed access, so no stack is walked
// twice. Recursion is folded back onto the nodes that it repeats, which keeps the tree small.
#pragma once

#include <string>
#include <vector>

#include "vm/interpreter/code.h"
#include "vm/races/library.h"

namespace nib::races {

using CallTag = uint32_t;  // see FrameHeader; 0 is none
using HolderId = uint32_t;
using LockName = uint32_t;
using PlaceId = uint32_t;

// Names a position in the code alike in every process.
using SiteKey = uint32_t;

// A thread, with the locks that it holds. Holders form a tree whose roots are the threads with none.
struct Holder {
  HolderId outer;
  LockName lock;
  uint32_t thread;  // numbered in the order of their start
  HolderId recentInner = 0;
};

// Stands among the locks while a thread reads under a StampedLock's stamp.
inline constexpr LockName kOptimisticStamp = 1;

struct Place {
  CallTag call;
  HolderId holder;
  uint32_t instruction;  // 0 at the start of a method
  uint32_t thread;
  SiteKey site;     // with the line of the program that it serves
  SiteKey raceKey;  // the field if the program names one, or else the site
  uint32_t visits;
  Reach reach;
  bool isRacy;
};

struct SourcePosition {
  const Method* method;
  uint16_t bytecodeOffset;
};

struct Places {
  Place* all;
  HolderId holder;  // of the running thread

  // Set whenever the program is found to have called the library anew.
  bool isNewLibraryCall;

  // Decides Place::isRacy. May be null.
  bool (*isKnownRacy)(SiteKey raceKey);
};

extern constinit Places places;

void reservePlaces();

// Where the running thread is, given its newest frame.
PlaceId placeOf(Frame frame);

// The same, and faster if it is `likely`: 0, or an earlier place of the same instruction.
PlaceId placeOf(Frame frame, PlaceId likely);

inline constinit std::vector<Holder> holders;

HolderId newThreadHolder(uint32_t thread);
HolderId internHolder(HolderId outer, LockName lock);

inline HolderId holderWith(HolderId outer, LockName lock) {
  if (holders[holders[outer].recentInner].lock != lock) {
    const HolderId inner = internHolder(outer, lock);
    holders[outer].recentInner = inner;
  }
  return holders[outer].recentInner;
}

// The first few locks of each class get a number, by which a reader can tell them apart.
LockName newLockName(Ref lock);
std::string describeLock(LockName lock);

// Innermost first, each once.
std::vector<LockName> locksOf(HolderId holder);

// Newest first, without hidden frames.
std::vector<SourcePosition> stackOf(const Place& place);
bool omitsRecursion(const Place& place);

// "Account.deposit(Account.java:12)"
std::string describe(SourcePosition position);

// A hidden class's name ends in a serial number, which this leaves out.
std::string_view stableNameOf(const Class& klass);

// FNV-1a.
constexpr uint64_t hashText(std::string_view text, uint64_t hash = 0xcbf2'9ce4'8422'2325) {
  for (const char letter : text) {
    hash = (hash ^ static_cast<uint8_t>(letter)) * 0x100'0000'01b3;
  }
  return hash;
}

}  // namespace nib::races
