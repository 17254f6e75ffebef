// Soft, weak, final and phantom references, as both collectors treat them (see the java.lang.ref package).
#pragma once

#include <vector>

#include "vm/heap/ref.h"

namespace nib::heap {

// A collector in the middle of its work.
class Tracer {
 public:
  // The object's present address if it has been reached; otherwise null.
  virtual Ref reached(Ref object) = 0;

  // Keeps the field's object alive, with all that it reaches.
  virtual void keepAlive(Ref* field) = 0;

 protected:
  ~Tracer() = default;
};

class DiscoveredReferences {
 public:
  explicit DiscoveredReferences(bool clearSoft) : clearSoft_(clearSoft) {}

  static Ref* referentField(Ref reference);

  // Notes a live Reference object. False means that its referent must be traced like any other field.
  bool discover(Ref reference);

  // After tracing: clears the references whose referents died, and makes them pending.
  void process(Tracer& tracer);

 private:
  bool clearSoft_;
  std::vector<Ref> weak_;
  std::vector<Ref> final_;
  std::vector<Ref> phantom_;
};

}  // namespace nib::heap
