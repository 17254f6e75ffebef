// The permanent space, the roots that C++ holds, and the remembered set.
#include <array>
#include <cstring>
#include <utility>

#include "vm/heap/handle.h"
#include "vm/heap/spaces.h"
#include "vm/support/fatal.h"
#include "vm/support/metadata.h"

namespace nib {
namespace heap {
namespace {

NIB_IMAGE_STATE InImage<MetaVector<uint64_t>> permanentRoots;
constinit uint32_t* dirtyWordsStart = nullptr;

size_t permanentIndexOf(const Ref* field) {
  return (reinterpret_cast<uintptr_t>(field) - kPermanentStart) / sizeof(Ref);
}

constexpr ptrdiff_t kFieldsPerWord = 64;
using FieldsOfWord = std::array<Ref, kFieldsPerWord>;

// Remembers all of them if any is young, so that a list which is shifted again and again is tested only once.
void rememberWholeWord(const FieldsOfWord& fields) {
  uint64_t& word = rememberedSet.bitmap[(reinterpret_cast<uintptr_t>(&fields) - kHeapBase) / sizeof fields];
  if (word == UINT64_MAX) {
    return;
  }
  uint32_t youngCount = 0;
  for (const Ref field : fields) {
    youngCount += field.isYoung() ? 1 : 0;
  }
  if (youngCount != 0) {
    rememberedSet.add(fields.data());
    word = UINT64_MAX;
  }
}

}  // namespace

NIB_IMAGE_STATE Space permanentSpace{kPermanentStart, kPermanentStart};
constinit RememberedSet rememberedSet{};

void reserveRememberedSet() {
  constexpr size_t kWordCount = (kYoungStart - kHeapBase) / sizeof(Ref) / 64;
  if (dirtyWordsStart == nullptr) {
    dirtyWordsStart = static_cast<uint32_t*>(reserveMemory(kWordCount * sizeof(uint32_t)));
    rememberedSet = {static_cast<uint64_t*>(reserveMemory(kWordCount * sizeof(uint64_t))), dirtyWordsStart};
  }
}

std::vector<uint32_t> takeDirtyWords() {
  return {dirtyWordsStart, std::exchange(rememberedSet.dirtyWordsEnd, dirtyWordsStart)};
}

void copyRefs(Ref* to, const Ref* from, size_t count) {
  std::memmove(to, from, count * sizeof(Ref));
  if (reinterpret_cast<uintptr_t>(to) >= kYoungStart) {
    return;
  }
  const Ref* end = to + count;
  for (const Ref* field = to; field < end;) {
    if (reinterpret_cast<uintptr_t>(field) % sizeof(FieldsOfWord) == 0 && end - field >= kFieldsPerWord) {
      rememberWholeWord(*reinterpret_cast<const FieldsOfWord*>(field));
      field += kFieldsPerWord;
      continue;
    }
    if (field->isYoung()) {
      rememberedSet.add(field);
    }
    ++field;
  }
}

uintptr_t allocatePermanent(size_t size) {
  const uintptr_t start = permanentSpace.top;
  permanentSpace.top += roundUp(size, kObjectAlignment);
  if (permanentSpace.top > kOldStart) {
    fatal("the {} MiB for static fields and interned strings are used up",
          (kOldStart - kPermanentStart) / kMiB);
  }
  return start;
}

void addPermanentRoot(const Ref* field) {
  const size_t index = permanentIndexOf(field);
  if (index / 64 >= permanentRoots->size()) {
    permanentRoots->resize(index / 64 + 1);
  }
  (*permanentRoots)[index / 64] |= uint64_t{1} << (index % 64);
}

bool removePermanentRoot(const Ref* field) {
  const size_t index = permanentIndexOf(field);
  const uint64_t bit = uint64_t{1} << (index % 64);
  uint64_t& word = (*permanentRoots)[index / 64];
  return (std::exchange(word, word & ~bit) & bit) != 0;
}

std::span<const uint64_t> permanentRootBitmap() { return *permanentRoots; }

}  // namespace heap

constinit Handle::Link Handle::recent{&recent, &recent};
constinit Handle::Link Handle::tenured{&tenured, &tenured};

void Root::set(Ref object) {
  if (offset_ == 0) {
    offset_ = heap::allocatePermanent(sizeof(Ref)) - kHeapBase;
    heap::addPermanentRoot(cell());
  }
  heap::storeRef(cell(), object);
}

}  // namespace nib
