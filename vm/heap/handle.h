// The two ways for C++ to keep an object alive and follow it when it moves.
#pragma once

#include "vm/heap/ref.h"

namespace nib {

// A scoped root. It may live on a stack or in memory from malloc, but not in metadata.
//
// Arguments are evaluated in no fixed order, so in `f(handle, TRY(allocate()))` the handle may become a raw
// Ref before the allocation moves its object. Name the allocation's result in a statement of its own.
class Handle {
 public:
  Handle(Ref object = {}) : object_(object) { linkAfter(recent); }
  Handle(const Handle& other) : Handle(other.object_) {}
  ~Handle() { unlink(); }

  Handle& operator=(Ref object) {
    object_ = object;
    unlink();
    linkAfter(recent);
    return *this;
  }
  Handle& operator=(const Handle& other) {  // NOLINT(bugprone-unhandled-self-assignment,cert-oop54-cpp)
    return *this = other.object_;
  }

  operator Ref() const { return object_; }
  Ref operator*() const { return object_; }
  const Ref* operator->() const { return &object_; }
  explicit operator bool() const { return static_cast<bool>(object_); }

  // For the collector: calls visit(Ref&) on each handle that may hold a young object, or on all of them.
  template <class Visit>
  static void visitAll(bool youngOnly, Visit& visit) {
    for (Link* link = tenured.next; !youngOnly && link != &tenured; link = link->next) {
      visit(owning(link).object_);
    }
    for (Link* link = recent.next; link != &recent;) {
      Handle& handle = owning(link);
      link = link->next;
      visit(handle.object_);
      if (!handle.object_.isYoung()) {
        handle.unlink();
        handle.linkAfter(tenured);
      }
    }
  }

 private:
  // Handles form two rings, so that those of long-sleeping threads cost a young collection nothing.
  struct Link {
    Link* previous;
    Link* next;
  };
  static constinit Link recent;
  static constinit Link tenured;

  static Handle& owning(Link* link) { return *reinterpret_cast<Handle*>(link); }

  void linkAfter(Link& head) {
    link_ = {&head, head.next};
    head.next->previous = &link_;
    head.next = &link_;
  }
  void unlink() const {
    link_.previous->next = link_.next;
    link_.next->previous = link_.previous;
  }

  Link link_{};
  Ref object_;
};

// A root that lasts for ever: a cell in the permanent space. This is how metadata and NIB_IMAGE_STATE globals
// refer to objects. The cell is made by the first set(); copies made after that share it.
class Root {
 public:
  constexpr Root() = default;

  Ref get() const { return offset_ == 0 ? Ref() : *cell(); }
  void set(Ref object);

  // The cell's distance from kHeapBase, or 0 if it was never set.
  uint32_t offset() const { return offset_; }

 private:
  Ref* cell() const { return reinterpret_cast<Ref*>(kHeapBase + offset_); }

  uint32_t offset_ = 0;
};

}  // namespace nib
