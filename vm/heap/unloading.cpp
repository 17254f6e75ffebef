#include "vm/heap/unloading.h"

#include <unordered_map>
#include <vector>

#include "threads/context_array.h"
#include "vm/heap/references.h"
#include "vm/heap/spaces.h"
#include "vm/runtime/backtrace.h"
#include "vm/runtime/known.h"
#include "vm/runtime/stack_walker.h"

namespace nib::heap {
namespace {

constinit KnownClass baseOfLoaders{"java/lang/ClassLoader"};
constinit InstanceField<const Loader*> vmLoaderField{"java/lang/ClassLoader", "vmLoader"};

std::unordered_map<const Loader*, std::vector<Ref*>> tiedFields;

void visitLoaderOf(const Class* klass, RootVisitor& mark) {
  if (Ref loader = klass->loader->object.get()) {
    mark(loader);
  }
}

}  // namespace

void allowUnloading(const Loader* loader) { tiedFields.try_emplace(loader); }

void tieToLoader(const Loader* loader, Ref* field) {
  if (const auto tied = tiedFields.find(loader); tied != tiedFields.end() && removePermanentRoot(field)) {
    tied->second.push_back(field);
  }
}

void tieToLoader(const Loader* loader, Root root) {
  tieToLoader(loader, reinterpret_cast<Ref*>(kHeapBase + root.offset()));
}

Root keepWithLoader(const Loader* loader, Ref object) {
  Root root;
  root.set(object);
  tieToLoader(loader, root);
  return root;
}

void visitLoadersOfFrames(RootVisitor& mark) {
  for (uint32_t index = 1; index <= threads::contextCount(); ++index) {
    const auto& thread = static_cast<const JavaThread&>(threads::contextAt(index));
    for (StackWalker frame(thread); thread.state != threads::State::kDead && frame.next();) {
      visitLoaderOf(frame.method()->owner, mark);
    }
  }
}

void visitHiddenReferences(Ref object, RootVisitor& mark) {
  const Class* klass = object.klass();
  visitLoaderOf(klass, mark);
  if (klass->isKnownSubtypeOf(known::throwableClass)) {
    for (const BacktraceEntry& entry : backtraceOf(object)) {
      visitLoaderOf(entry.method()->owner, mark);
    }
  } else if (klass->isKnownSubtypeOf(baseOfLoaders)) {
    if (const auto tied = tiedFields.find(vmLoaderField.get(object)); tied != tiedFields.end()) {
      for (Ref* field : tied->second) {
        mark(*field);
      }
    }
  }
}

bool hasUnloadableLoaders() { return !tiedFields.empty(); }

void unloadOrVisitLoaders(Tracer& tracer, RootVisitor& visit) {
  std::erase_if(tiedFields, [&](const auto& tied) {
    const bool isDead = !tracer.reached(tied.first->object.get());
    for (Ref* field : tied.second) {
      *field = isDead ? Ref() : *field;
      visit(*field);
    }
    return isDead;
  });
}

}  // namespace nib::heap
