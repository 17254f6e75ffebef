#include "vm/races/places.h"

#include <algorithm>

#include "vm/races/instrumentation.h"
#include "vm/races/intern_table.h"
#include "vm/support/fatal.h"

namespace nib::races {

constinit Places places{};

namespace {

constexpr size_t kMostCalls = size_t{1} << 26;
constexpr size_t kMostPlaces = size_t{1} << 27;
constexpr size_t kLongestFoldedCycle = 24;
constexpr uint32_t kNumberedLocksPerClass = 200;

// What the frames so far say about the code that runs on top of them.
struct Standing {
  SiteKey programSite;  // the newest position in the program, or 0
  Reach reach;
};

struct Call {
  uint32_t method;
  CallTag caller;
  uint32_t instruction;  // in the caller
  Standing standing;     // of the caller
  bool isRepeated;
};

struct NamedLock {
  const Class* klass;
  bool isMirror;
  uint32_t number;  // or 0
};

constexpr Standing kThreadStart{0, Reach::kConcurrent};

constinit uint32_t callCount = 0;
constinit uint32_t placeCount = 1;
constinit InternTable callTable;
constinit InternTable placeTable;
constinit InternTable holderTable;
constinit InternTable lastLockOfClass;  // an index into newestLockNames
constinit std::vector<LockName> newestLockNames;
constinit std::vector<NamedLock> namedLocks;
constinit std::vector<Frame> untaggedFrames;
constinit std::vector<SourcePosition> scratchPositions;

Call& callAt(CallTag tag) { return *reinterpret_cast<Call*>(const_cast<std::byte*>(taggedCalls) + tag - 1); }

uint32_t instructionOf(Frame frame) {
  return frame.resumeAt != nullptr ? shortAddress(frame.resumeAt - 1) : 0;
}

// Newest first: the inlined calls, and then the method itself.
void appendPositions(CallTag tag, uint32_t instruction, std::vector<SourcePosition>& positions) {
  const auto* method = fromShortAddress<const Method>(callAt(tag).method);
  if (instruction == 0) {
    positions.push_back({method, 0});
    return;
  }
  const auto* pc = fromShortAddress<const Instruction>(instruction);
  const Code* code = codeContaining(method, pc);
  uint16_t offset = code->positionOf(pc).bytecodeOffset;
  for (uint16_t scope = code->positionOf(pc).scope; scope != 0;) {
    const InlinedCall& inlined = code->inlinedCalls[scope - 1];
    positions.push_back({inlined.method, std::exchange(offset, inlined.callOffset)});
    scope = inlined.caller;
  }
  positions.push_back({method, offset});
}

SiteKey mixKeys(uint64_t first, uint64_t second) {
  return static_cast<SiteKey>((first * 0x9e37'79b9'7f4a'7c15 + second) * 0xbf58'476d'1ce4'e5b9 >> 32) | 1;
}

SiteKey keyOf(SourcePosition position) {
  const Method& method = *position.method;
  const uint64_t owner =
      method.owner->isHidden ? hashText(stableNameOf(*method.owner)) : method.owner->name.hash();
  return mixKeys(mixKeys(owner, method.name.hash()),
                 mixKeys(method.descriptor.hash(), position.bytecodeOffset));
}

// Also gives the newest position.
Standing standingAt(CallTag tag, uint32_t instruction, SourcePosition& newest) {
  scratchPositions.clear();
  appendPositions(tag, instruction, scratchPositions);
  Standing standing = callAt(tag).standing;
  for (auto position = scratchPositions.rbegin(); position != scratchPositions.rend(); ++position) {
    standing.reach = reachOf(*position->method, standing.reach);
    standing.programSite = standing.reach == Reach::kProgram ? keyOf(*position) : standing.programSite;
  }
  newest = scratchPositions.front();
  return standing;
}

CallTag newCall(CallTag caller, uint32_t instruction, uint32_t method) {
  SourcePosition unused{};
  const Standing standing = caller != 0 ? standingAt(caller, instruction, unused) : kThreadStart;
  CallTag earlier = caller;
  for (size_t distance = 0; earlier != 0 && distance < kLongestFoldedCycle; ++distance) {
    Call& call = callAt(earlier);
    if (call.method == method && call.instruction == instruction && call.standing.reach == standing.reach &&
        call.standing.programSite == standing.programSite) {
      call.isRepeated = true;
      return earlier;
    }
    earlier = call.caller;
  }
  if (callCount == kMostCalls) {
    fatal("the program has more than {} different stacks, which is too many to look for races in",
          kMostCalls);
  }
  const CallTag tag = callCount++ * sizeof(Call) + 1;
  callAt(tag) = {method, caller, instruction, standing, false};
  return tag;
}

CallTag putTag(Frame frame, CallTag tag) {
  places.isNewLibraryCall |= callAt(tag).standing.reach == Reach::kProgram;
  return headerOf(frame.registers).method = tag;
}

CallTag tagAfter(CallTag caller, uint32_t instruction, Frame frame) {
  const uint32_t word = headerOf(frame.registers).method;
  const InternTable::Key key{caller, instruction, word};
  CallTag tag = callTable.find(key);
  if (tag == 0) [[unlikely]] {
    tag = newCall(caller, instruction, word);
    callTable.add(key, tag);
  }
  return putTag(frame, tag);
}

// Skips the frames that mark a call from C++.
Frame javaCallerOf(Frame frame) {
  Frame caller = frame.caller();
  while (caller.registers != nullptr && headerOf(caller.registers).method == 0) {
    caller = caller.caller();
  }
  return caller;
}

bool isTagged(Frame frame) { return headerOf(frame.registers).method % 2 != 0; }

CallTag tagFrames(Frame top) {
  Frame caller = javaCallerOf(top);
  Frame frame = top;
  while (caller.registers != nullptr && !isTagged(caller)) {
    untaggedFrames.push_back(std::exchange(frame, caller));
    caller = javaCallerOf(frame);
  }
  CallTag tag = caller.registers != nullptr
                    ? tagAfter(headerOf(caller.registers).method, instructionOf(caller), frame)
                    : tagAfter(0, 0, frame);
  for (; !untaggedFrames.empty(); untaggedFrames.pop_back()) {
    tag = tagAfter(tag, instructionOf(frame), untaggedFrames.back());
    frame = untaggedFrames.back();
  }
  return tag;
}

[[gnu::noinline]] PlaceId newPlace(CallTag tag, uint32_t instruction) {
  if (placeCount == kMostPlaces) {
    fatal("the program has more than {} different accesses, which is too many to look for races in",
          kMostPlaces);
  }
  Place place{tag, places.holder,      instruction, holders[places.holder].thread, 1, 1,
              0,   Reach::kConcurrent, false};
  if (tag != 0) {
    SourcePosition position{};
    const Standing standing = standingAt(tag, instruction, position);
    place.reach = standing.reach;
    place.site = place.raceKey = mixKeys(standing.programSite, keyOf(position));
    const bool mayNameField =
        place.reach == Reach::kProgram && instruction != 0 && !position.method->isConstructor();
    const Method& method = *position.method;
    if (const Field* field =
            mayNameField ? resolvedFieldAt(method, method.bytecode().bytecode, position.bytecodeOffset)
                         : nullptr) {
      place.raceKey = mixKeys(hashText(stableNameOf(*field->owner)), field->name.hash());
    }
    place.isRacy = places.isKnownRacy != nullptr && places.isKnownRacy(place.raceKey);
  }
  places.all[placeCount] = place;
  placeTable.add({tag, instruction, places.holder}, placeCount);
  return placeCount++;
}

// Whether a frame without a tag was called just as the tagged one was.
bool repeatsCall(Frame frame, CallTag tag) {
  const Call& call = callAt(tag);
  const Frame caller = frame.caller();
  return call.method == headerOf(frame.registers).method && call.caller != 0 && caller.registers != nullptr &&
         call.caller == headerOf(caller.registers).method && call.instruction == instructionOf(caller);
}

}  // namespace

void reservePlaces() {
  taggedCalls = static_cast<const std::byte*>(reserveMemory(kMostCalls * sizeof(Call)));
  places.all = static_cast<Place*>(reserveMemory(kMostPlaces * sizeof(Place)));
  holders.resize(1);
  namedLocks.resize(kOptimisticStamp + 1);
  newestLockNames.resize(1);
}

[[gnu::noinline]] PlaceId placeOf(Frame frame) {
  CallTag tag = 0;
  if (frame.registers != nullptr) [[likely]] {
    tag = isTagged(frame) ? headerOf(frame.registers).method : tagFrames(frame);
  }
  const uint32_t instruction = tag != 0 ? instructionOf(frame) : 0;
  const PlaceId known = placeTable.find({tag, instruction, places.holder});
  return known != 0 ? known : newPlace(tag, instruction);
}

PlaceId placeOf(Frame frame, PlaceId likely) {
  const Place& place = places.all[likely];
  if (place.holder != places.holder || !repeatsCall(frame, place.call)) {
    return placeOf(frame);
  }
  putTag(frame, place.call);
  return likely;
}

HolderId newThreadHolder(uint32_t thread) {
  holders.push_back({0, 0, thread});
  return holders.size() - 1;
}

HolderId internHolder(HolderId outer, LockName lock) {
  if (const HolderId known = holderTable.find({outer, lock, 0})) {
    return known;
  }
  holderTable.add({outer, lock, 0}, holders.size());
  holders.push_back({outer, lock, holders[outer].thread});
  return holders.size() - 1;
}

LockName newLockName(Ref lock) {
  if (lock.klass()->name == "java/lang/Class") {
    namedLocks.push_back({classOfMirror(lock), true, 0});
    return namedLocks.size() - 1;
  }
  const InternTable::Key key{lock.classAddress(), 0, 0};
  if (lastLockOfClass.find(key) == 0) {
    lastLockOfClass.add(key, newestLockNames.size());
    newestLockNames.push_back(0);
  }
  LockName& newest = newestLockNames[lastLockOfClass.find(key)];
  const uint32_t number = namedLocks[newest].number;
  if (newest == 0 || number != 0) {
    namedLocks.push_back({lock.klass(), false, number < kNumberedLocksPerClass ? number + 1 : 0});
    newest = namedLocks.size() - 1;
  }
  return newest;
}

std::string describeLock(LockName lock) {
  const NamedLock& named = namedLocks[lock];
  std::string name = dottedName(stableNameOf(*named.klass));
  if (named.isMirror) {
    return name + ".class";
  }
  if (name.starts_with("java.util.concurrent.locks.")) {
    name.resize(std::min(name.size(), name.find('$')));
  }
  return named.number != 0 ? fmt::format("{} #{}", name, named.number) : name;
}

std::vector<LockName> locksOf(HolderId holder) {
  std::vector<LockName> locks;
  for (; holders[holder].outer != 0; holder = holders[holder].outer) {
    if (std::ranges::count(locks, holders[holder].lock) == 0) {
      locks.push_back(holders[holder].lock);
    }
  }
  return locks;
}

std::vector<SourcePosition> stackOf(const Place& place) {
  std::vector<SourcePosition> positions;
  uint32_t instruction = place.instruction;
  for (CallTag tag = place.call; tag != 0; tag = callAt(tag).caller) {
    appendPositions(tag, std::exchange(instruction, callAt(tag).instruction), positions);
  }
  // A method reference has no frame but the hidden one of its class.
  std::erase_if(positions, [](SourcePosition position) { return position.method->isHidden; });
  return positions;
}

bool omitsRecursion(const Place& place) {
  CallTag tag = place.call;
  while (tag != 0 && !callAt(tag).isRepeated) {
    tag = callAt(tag).caller;
  }
  return tag != 0;
}

std::string describe(SourcePosition position) {
  const Method& method = *position.method;
  const std::string_view file = method.owner->sourceFile();
  const int32_t line = method.lineAt(position.bytecodeOffset);
  std::string source =
      method.flags.isNative() ? "Native Method" : std::string(file.empty() ? "Unknown Source" : file);
  if (line >= 0 && !file.empty()) {
    source += fmt::format(":{}", line);
  }
  return fmt::format("{}.{}({})", dottedName(stableNameOf(*method.owner)), method.name, source);
}

std::string_view stableNameOf(const Class& klass) {
  const std::string_view name = klass.name;
  return klass.isHidden ? name.substr(0, std::min(name.find("$$Lambda"), name.rfind('+'))) : name;
}

}  // namespace nib::races
