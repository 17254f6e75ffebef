// Unloading (JLS 12.7). The mirrors and constants of a class are in the permanent space, whose references are
// roots. Those of a program's own class loader are tied to it instead: they count as fields of the
// java.lang.ClassLoader, and are cleared when it dies. Its metadata stays, but none of its code runs again.
//
// A loader is kept alive by a reference to it or to one of its mirrors, by an instance of one of its classes,
// by a frame or a backtrace with one of its methods, and by a loader that has delegated to it.
#pragma once

#include "vm/classes/loader.h"
#include "vm/heap/roots.h"

namespace nib::heap {

// Without this the loader lives for ever, and tying has no effect.
void allowUnloading(const Loader* loader);

// Turns a root in the permanent space into a field of the loader.
void tieToLoader(const Loader* loader, Ref* field);
void tieToLoader(const Loader* loader, Root root);

// A new cell that holds the object for as long as the loader lives.
Root keepWithLoader(const Loader* loader, Ref object);

inline bool isUnloaded(const Loader* loader) { return !loader->isBoot() && !loader->object.get(); }

// The rest is for the full collection. These two visit what must be marked; the visitor may change nothing.
void visitLoadersOfFrames(RootVisitor& mark);
void visitHiddenReferences(Ref object, RootVisitor& mark);

bool hasUnloadableLoaders();

// Clears what is tied to the loaders that the tracer has not reached, and visits what is tied to the others.
class Tracer;
void unloadOrVisitLoaders(Tracer& tracer, RootVisitor& visit);

}  // namespace nib::heap
