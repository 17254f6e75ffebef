#include "vm/races/detector.h"

#include <array>

#include "vm/runtime/known.h"
#include "vm/support/fatal.h"

namespace nib::races {
namespace {

// Reads that are not ordered among themselves form a list, newest first. Links are shared between cells, and
// come from a ring: one that has been overwritten no longer has the time that its referrer expects, and ends
// the list.
struct ReadLink {
  Access read;
  Access earlier;
};

constexpr uint32_t kReadLinkCount = 1U << 22;
constexpr size_t kRecentLinkCount = 256;

constinit ReadLink* readLinks = nullptr;
constinit uint32_t nextReadLink = 0;
constinit std::array<uint32_t, kRecentLinkCount> recentLinks{};

ReadLink unpack(Access reads) {
  if (reads.place < kSeveralReads) {
    return {reads, {}};
  }
  const ReadLink& link = readLinks[reads.place - kSeveralReads];
  return link.read.time == reads.time ? link : ReadLink{};
}

Access prependRead(Access read, Access earlier) {
  uint32_t& recent = recentLinks[(read.place * 31 + earlier.place * 7 + earlier.time) % kRecentLinkCount];
  if (readLinks[recent].read != read || readLinks[recent].earlier != earlier) {
    recent = nextReadLink++ % kReadLinkCount;
    readLinks[recent] = {read, earlier};
  }
  return {read.time, kSeveralReads + recent};
}

Lane laneOf(Access access) { return laneOfThread[places.all[access.place].thread]; }

bool comesBefore(Access access) {
  return access.time == 0 || access.time >= moment.turnStart || isOrdered(laneOf(access), access.time);
}

struct Suspect {
  Ref holder;
  size_t offset;
  PlaceId place;
  bool isWrite;

  void checkAgainst(Access earlier, bool wasWrite) const {
    if (!comesBefore(earlier) && !isPublishedByInitializer(laneOf(earlier), earlier.time)) [[unlikely]] {
      onRace({Variable::at(holder, offset), earlier.place, wasWrite, place, isWrite});
    }
  }
};

void checkCell(Cell& cell, const Suspect& suspect) {
  const Access present{moment.now, suspect.place};
  suspect.checkAgainst(cell.write, true);
  if (!suspect.isWrite) {
    const ReadLink newest = unpack(cell.read);
    const Access kept = comesBefore(newest.read) ? newest.earlier : cell.read;
    cell.read = kept.time == 0 ? present : prependRead(present, kept);
    return;
  }
  // Times fall along a list, unless a link has been overwritten within one tick.
  for (ReadLink link = unpack(cell.read); link.read.time != 0;) {
    suspect.checkAgainst(link.read, false);
    link = link.earlier.time < link.read.time ? unpack(link.earlier) : ReadLink{};
  }
  cell = {present, {}};
}

const Field* fieldAt(const Variable& variable) {
  for (const Class* klass = variable.klass; klass != nullptr; klass = klass->super) {
    for (const Field& field : klass->fields) {
      if (field.offset == variable.offset && field.flags.isStatic() == variable.isStatic) {
        return &field;
      }
    }
  }
  return nullptr;
}

}  // namespace

Variable Variable::at(Ref holder, size_t offset) {
  const bool isStatic = holder.klass() == known::classClass && offset >= holder.klass()->fieldsEnd;
  return {isStatic ? classOfMirror(holder) : holder.klass(), static_cast<uint32_t>(offset), isStatic};
}

std::string Variable::name() const {
  if (klass->isArray() && !isStatic) {
    return fmt::format("{} element {}", externalTypeName(klass->name),
                       (offset - kArrayDataOffset) >> klass->elementShift);
  }
  if (klass->name == "jdk/internal/misc/Unsafe" && !isStatic) {
    return "memory outside the heap";
  }
  const Field* field = fieldAt(*this);
  return field != nullptr ? fmt::format("{}.{}", dottedName(stableNameOf(*field->owner)), field->name)
                          : fmt::format("{} at offset {}", dottedName(stableNameOf(*klass)), offset);
}

void reserveReadLists() {
  readLinks = static_cast<ReadLink*>(reserveMemory(kReadLinkCount * sizeof(ReadLink)));
}

void recordAccess(Ref holder, size_t offset, bool isNarrow, PlaceId place, bool isWrite) {
  const uintptr_t address = holder.address() + offset;
  if (isNarrow) {
    narrowShadow.markUsed(address);
  } else {
    wideShadow.markUsed(address);
  }
  checkCell(isNarrow ? narrowShadow.cellAt(address) : wideShadow.cellAt(address),
            {holder, offset, place, isWrite});
}

}  // namespace nib::races
