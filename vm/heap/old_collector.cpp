// The full collection: mark, then slide the live objects together in one pass.
//
// The mark bitmap has a bit for every word of every live object. An object's new address is thus its block's
// new address plus the marked words before it in the block, and headers need no room for forwarding.
#include <bit>
#include <cstring>
#include <vector>

#include "vm/heap/references.h"
#include "vm/heap/roots.h"
#include "vm/heap/spaces.h"
#include "vm/heap/unloading.h"

namespace nib::heap {
namespace {

constexpr size_t kWordsPerBlock = 64;
constexpr uint32_t kFirstOldWord = Ref::fromAddress(kOldStart).bits();

// Sliding costs as much as marking, so a routine collection does without it unless one word in so many is
// dead.
constexpr size_t kWordsPerDeadWord = 8;

// A long array is marked in slices. That keeps the mark stack short, and what it holds in the cache.
constexpr size_t kSliceLength = 128;

template <class Visit>
class RootsTo final : public RootVisitor {
 public:
  explicit RootsTo(Visit visit) : visit_(visit) {}
  void operator()(Ref& root) override { visit_(&root); }

 private:
  Visit visit_;
};

template <class Visit>
void visitAllRoots(Visit visit) {
  RootsTo<Visit> visitor(visit);
  visitRoots(visitor, false);
  Ref* fields = reinterpret_cast<Ref*>(kPermanentStart);
  for (uint64_t bits : permanentRootBitmap()) {
    for (; bits != 0; bits &= bits - 1) {
      visit(fields + std::countr_zero(bits));
    }
    fields += 64;
  }
}

class OldCollector final : public Tracer {
 public:
  explicit OldCollector(Thoroughness thoroughness)
      : thoroughness_(thoroughness),
        wordCount_(oldSpace.used() / kObjectAlignment),
        marks_(wordCount_ / kWordsPerBlock + 1),
        references_(thoroughness == Thoroughness::kLastResort) {}

  void run() {
    visitAllRoots([this](const Ref* root) { keepAlive(*root); });
    if (mayUnload_) {
      RootsTo keepLoader([this](const Ref* loader) { keepAlive(*loader); });
      visitLoadersOfFrames(keepLoader);
    }
    references_.process(*this);
    const bool slides = thoroughness_ != Thoroughness::kRoutine ||
                        (wordCount_ - liveWords_) * kWordsPerDeadWord >= wordCount_;
    const uint32_t newTop = kFirstOldWord + (slides ? liveWords_ : wordCount_);
    if (slides) {
      planAddresses();
      visitAllRoots([this](Ref* root) { update(root); });
    }
    RootsTo updateTied([this](Ref* field) { update(field); });
    unloadOrVisitLoaders(*this, updateTied);
    RootsTo updateWeak([this](Ref* root) { *root = survives(*root) ? newAddress(*root) : Ref(); });
    visitWeakRoots(updateWeak);
    if (slides) {
      slide();
    }
    if (moveWatcher != nullptr) {
      moveWatcher->visitWeakly(updateWeak, false);
      moveWatcher->vacated(Ref::fromBits(newTop).address(), oldSpace.top);
    }
    oldSpace.top = Ref::fromBits(newTop).address();
  }

  Ref reached(Ref object) override { return survives(sponsorOf(object)) ? object : Ref(); }
  void keepAlive(Ref* field) override { keepAlive(*field); }

 private:
  static bool isOld(Ref object) { return object.bits() >= kFirstOldWord; }
  static size_t wordOf(Ref object) { return object.bits() - kFirstOldWord; }
  bool isMarked(size_t word) const {
    return (marks_[word / kWordsPerBlock] >> (word % kWordsPerBlock) & 1) != 0;
  }
  bool survives(Ref object) const { return !isOld(object) || isMarked(wordOf(object)); }

  // Every permanent object is a mirror, which is alive if its loader is.
  Ref sponsorOf(Ref object) const {
    return isOld(object) || !mayUnload_ || !object ? object : classOfMirror(object)->loader->object.get();
  }

  void markWords(size_t word, size_t count) {
    while (count > 0) {
      const size_t first = word % kWordsPerBlock;
      const size_t run = std::min(count, kWordsPerBlock - first);
      marks_[word / kWordsPerBlock] |= ~uint64_t{0} >> (kWordsPerBlock - run) << first;
      word += run;
      count -= run;
    }
  }

  [[gnu::always_inline]] void mark(Ref referent) {
    const Ref object = sponsorOf(referent);
    if (isOld(object) && !isMarked(wordOf(object))) {
      markWords(wordOf(object), 1);
      __builtin_prefetch(&object.at<char>(0));
      unscanned_.push_back(object);
    }
  }

  void keepAlive(Ref root) {
    mark(root);
    do {
      while (!unscanned_.empty()) {
        const Ref object = unscanned_.back();
        unscanned_.pop_back();
        scan(object);
      }
    } while (markNextSlice());
  }

  void scan(Ref object) {
    const Class* klass = object.klass();
    const size_t words = sizeOf(object, klass) / kObjectAlignment;
    markWords(wordOf(object), words);
    liveWords_ += words;
    if (words > kSliceLength && klass->shape == Shape::kReferenceArray) {
      unscannedElements_.push_back(object.elements<Ref>());
    } else {
      visitFields(object, klass, [this](const Ref* field) { mark(*field); });
    }
    if (klass->referenceKind != ReferenceKind::kNone && !references_.discover(object)) {
      mark(*DiscoveredReferences::referentField(object));
    }
    if (mayUnload_) {
      RootsTo markHidden([this](const Ref* hidden) { mark(*hidden); });
      visitHiddenReferences(object, markHidden);
    }
  }

  // False if no long array is left.
  bool markNextSlice() {
    if (unscannedElements_.empty()) {
      return false;
    }
    std::span<Ref>& rest = unscannedElements_.back();
    const size_t count = std::min(rest.size(), kSliceLength);
    for (const Ref element : rest.first(count)) {
      mark(element);
    }
    rest = rest.subspan(count);
    if (rest.empty()) {
      unscannedElements_.pop_back();
    }
    return true;
  }

  void planAddresses() {
    uint32_t next = kFirstOldWord;
    blockAddresses_.reserve(marks_.size());
    for (const uint64_t block : marks_) {
      blockAddresses_.push_back(next);
      next += std::popcount(block);
    }
    firstMovedWord_ = 0;
    while (marks_[firstMovedWord_ / kWordsPerBlock] == ~uint64_t{0}) {
      firstMovedWord_ += kWordsPerBlock;
    }
  }

  Ref newAddress(Ref object) const {
    if (object.bits() < kFirstOldWord + firstMovedWord_) {
      return object;
    }
    const size_t block = wordOf(object) / kWordsPerBlock;
    const uint64_t before = (uint64_t{1} << (wordOf(object) % kWordsPerBlock)) - 1;
    return Ref::fromBits(blockAddresses_[block] + std::popcount(marks_[block] & before));
  }

  // Writes only on a change, which leaves most pages of the start-up image shared.
  void update(Ref* field) const {
    const Ref moved = newAddress(*field);
    if (moved != *field) {
      *field = moved;
    }
  }

  void slide() const {
    for (size_t word = 0; word < wordCount_;) {
      const uint64_t ahead = marks_[word / kWordsPerBlock] >> (word % kWordsPerBlock);
      if (ahead == 0) {
        word += kWordsPerBlock - word % kWordsPerBlock;
        continue;
      }
      word += std::countr_zero(ahead);
      const Ref object = Ref::fromBits(kFirstOldWord + word);
      const Class* klass = object.klass();
      const size_t size = sizeOf(object, klass);
      visitFields(object, klass, [this](Ref* field) { update(field); });
      if (klass->referenceKind != ReferenceKind::kNone) {
        update(DiscoveredReferences::referentField(object));
      }
      if (const Ref target = newAddress(object); target != object) {
        std::memmove(&target.at<char>(0), &object.at<char>(0), size);
        if (moveWatcher != nullptr) [[unlikely]] {
          moveWatcher->moved(object.address(), target.address(), size);
        }
      }
      word += size / kObjectAlignment;
    }
  }

  bool mayUnload_ = hasUnloadableLoaders();
  Thoroughness thoroughness_;
  size_t wordCount_;
  size_t liveWords_ = 0;
  std::vector<uint64_t> marks_;
  std::vector<uint32_t> blockAddresses_;
  size_t firstMovedWord_ = wordCount_;
  std::vector<Ref> unscanned_;
  std::vector<std::span<Ref>> unscannedElements_;
  DiscoveredReferences references_;
};

}  // namespace

void collectOld(Thoroughness thoroughness) { OldCollector(thoroughness).run(); }

}  // namespace nib::heap
