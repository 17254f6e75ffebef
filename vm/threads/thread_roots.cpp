// What threads and monitors keep alive.
#include "vm/heap/roots.h"

#include "monitors/counters.h"
#include "threads/context_array.h"
#include "vm/threads/java_thread.h"

namespace nib {
namespace {

class NoteYoung final : public heap::RootVisitor {
 public:
  explicit NoteYoung(heap::RootVisitor& visit) : visit_(visit) {}

  void operator()(Ref& root) override {
    visit_(root);
    sawYoung_ = sawYoung_ || root.isYoung();
  }

  bool sawYoung() const { return sawYoung_; }

 private:
  heap::RootVisitor& visit_;
  bool sawYoung_ = false;
};

class RelocateRoots final : public monitors::Relocator {
 public:
  explicit RelocateRoots(heap::RootVisitor& visit) : visit_(visit) {}

  void operator()(monitors::Object& object) override {
    Ref root = Ref::fromBits(object);
    visit_(root);
    object = root.bits();
  }

 private:
  heap::RootVisitor& visit_;
};

void visitOneThread(threads::Context& context, heap::RootVisitor& visit) {
  auto& thread = static_cast<JavaThread&>(context);
  if (thread.state != threads::State::kDead) {
    visit(thread.object);
    visit(thread.pendingException);
    visit(thread.stopRequest);
    visitFrames(thread.top, visit);
  }
}

// A thread that has not run, and whose roots were all old last time, is left alone until it runs again.
void visitRecentThreads(heap::RootVisitor& visit) {
  std::erase_if(threads::recentContexts(), [&visit](threads::Context* context) {
    NoteYoung noting(visit);
    visitOneThread(*context, noting);
    context->isRecent = noting.sawYoung() || context == threads::current;
    return !context->isRecent;
  });
}

}  // namespace

void visitThreadRoots(heap::RootVisitor& visit, bool youngOnly) {
  RelocateRoots relocate(visit);
  monitors::rekey(relocate);
  if (youngOnly) {
    visitWeakThreadRoots(visit);
    visitRecentThreads(visit);
    return;
  }
  for (uint32_t index = 1; index <= threads::contextCount(); ++index) {
    visitOneThread(threads::contextAt(index), visit);
  }
}

void visitWeakThreadRoots(heap::RootVisitor& visit) {
  RelocateRoots relocate(visit);
  monitors::counters().cache.rekey(relocate);
}

}  // namespace nib
