// The young collection: Cheney's copying scan. An object that has moved has 0 for its class, and its new
// reference in place of its status word.
#include <bit>
#include <cstring>
#include <vector>

#include "vm/heap/references.h"
#include "vm/heap/roots.h"
#include "vm/heap/spaces.h"

namespace nib::heap {
namespace {

// Allocation runs a little past eden's size before it asks for a collection, hence the gap.
constexpr uintptr_t kFirstSurvivorStart = kYoungStart + 2 * kLargestEden;
constexpr uintptr_t kSecondSurvivorStart = kFirstSurvivorStart + kLargestEden;
static_assert(kSecondSurvivorStart + kLargestEden <= kHeapEnd);

class YoungCollector final : public RootVisitor, public Tracer {
 public:
  explicit YoungCollector(size_t survivorCapacity)
      : toScan_(survivorSpace.start == kFirstSurvivorStart ? kSecondSurvivorStart : kFirstSurvivorStart),
        to_{toScan_, toScan_},
        toEnd_(toScan_ + survivorCapacity),
        oldScan_(oldSpace.top) {}

  YoungCollection run() {
    const uintptr_t oldTop = oldSpace.top;
    traceRememberedSet();
    visitRoots(*this, true);
    drain();
    references_.process(*this);
    if (moveWatcher != nullptr) [[unlikely]] {
      reportMoves();
    }
    survivorSpace = to_;
    return {to_.used() + oldSpace.top - oldTop, rootCount_};
  }

  void operator()(Ref& root) override {
    ++rootCount_;
    if (root.isYoung()) {
      root = evacuate(root);
    }
  }

  Ref reached(Ref object) override {
    if (!object.isYoung()) {
      return object;
    }
    return object.classAddress() == 0 ? Ref::fromBits(object.status()) : Ref();
  }

  void keepAlive(Ref* field) override {
    traceField(field);
    drain();
  }

 private:
  Ref evacuate(Ref object) {
    if (object.classAddress() == 0) {
      return Ref::fromBits(object.status());
    }
    const size_t size = sizeOf(object, object.klass());
    const bool survivedBefore = object.address() >= kFirstSurvivorStart;
    Space& space = survivedBefore || to_.top + size > toEnd_ ? oldSpace : to_;
    const Ref copy = Ref::fromAddress(space.top);
    space.top += size;
    if (size <= kShortCopy) {
      // One fixed-size copy beats a call. What it writes past the object is free space.
      std::memcpy(&copy.at<char>(0), &object.at<char>(0), kShortCopy);
    } else {
      std::memcpy(&copy.at<char>(0), &object.at<char>(0), size);
    }
    object.at<uint32_t>(0) = 0;
    object.status() = copy.bits();
    return copy;
  }

  [[gnu::noinline]] void reportMoves() {
    struct Follower final : RootVisitor {
      YoungCollector* collector = nullptr;
      void operator()(Ref& root) override { root = collector->reached(root); }
    } follower;
    follower.collector = this;
    moveWatcher->visitWeakly(follower, true);
    for (const Space& space : {Space{kYoungStart, nursery.top}, survivorSpace}) {
      for (uintptr_t address = space.start; address < space.top;) {
        const Ref copy = reached(Ref::fromAddress(address));
        const size_t size = sizeOf(copy ? copy : Ref::fromAddress(address));
        if (copy) {
          moveWatcher->moved(address, copy.address(), size);
        }
        address += size;
      }
      moveWatcher->vacated(space.start, space.top);
    }
  }

  // The barrier in storeRef remembers the old fields that still refer to survivors.
  void traceField(Ref* field) {
    if (field->isYoung()) {
      storeRef(field, evacuate(*field));
    }
  }

  void traceRememberedSet() {
    const std::vector<uint32_t> dirtyWords = takeDirtyWords();
    for (const uint32_t word : dirtyWords) {
      Ref* fields = reinterpret_cast<Ref*>(kHeapBase + size_t{word} * 64 * sizeof(Ref));
      for (uint64_t bits = std::exchange(rememberedSet.bitmap[word], 0); bits != 0; bits &= bits - 1) {
        traceField(fields + std::countr_zero(bits));
      }
    }
  }

  size_t scan(Ref object) {
    const Class* klass = object.klass();
    visitFields(object, klass, [this](Ref* field) { traceField(field); });
    if (klass->referenceKind != ReferenceKind::kNone) [[unlikely]] {
      Ref* referent = DiscoveredReferences::referentField(object);
      if (referent->isYoung() && !references_.discover(object)) {
        traceField(referent);
      }
    }
    return sizeOf(object, klass);
  }

  void drain() {
    while (toScan_ < to_.top || oldScan_ < oldSpace.top) {
      while (toScan_ < to_.top) {
        toScan_ += scan(Ref::fromAddress(toScan_));
      }
      while (oldScan_ < oldSpace.top) {
        oldScan_ += scan(Ref::fromAddress(oldScan_));
      }
    }
  }

  uintptr_t toScan_;
  Space to_;
  uintptr_t toEnd_;
  uintptr_t oldScan_;
  size_t rootCount_ = 0;
  DiscoveredReferences references_{false};
};

}  // namespace

constinit Space survivorSpace{kFirstSurvivorStart, kFirstSurvivorStart};

YoungCollection collectYoung(size_t survivorCapacity) { return YoungCollector(survivorCapacity).run(); }

}  // namespace nib::heap
