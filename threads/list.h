// A doubly linked list through links that its elements carry, so that queueing a thread never allocates.
#pragma once

namespace nib::threads {

template <class T>
struct Links {
  T* previous = nullptr;
  T* next = nullptr;
};

template <class T, Links<T> T::*kLinks>
class List {
 public:
  bool empty() const { return first_ == nullptr; }
  T* first() const { return first_; }
  T* last() const { return last_; }
  static T* after(const T& element) { return (element.*kLinks).next; }
  static T* before(const T& element) { return (element.*kLinks).previous; }

  void pushFront(T& element) { insertAfter(nullptr, element); }
  void pushBack(T& element) { insertAfter(last_, element); }

  // After null means at the front.
  void insertAfter(T* previous, T& element) {
    T* next = forwardFrom(previous);
    element.*kLinks = {previous, next};
    forwardFrom(previous) = &element;
    backwardFrom(next) = &element;
  }

  void remove(T& element) {
    const Links<T> links = element.*kLinks;
    forwardFrom(links.previous) = links.next;
    backwardFrom(links.next) = links.previous;
  }

 private:
  T*& forwardFrom(T* element) { return element != nullptr ? (element->*kLinks).next : first_; }
  T*& backwardFrom(T* element) { return element != nullptr ? (element->*kLinks).previous : last_; }

  T* first_ = nullptr;
  T* last_ = nullptr;
};

}  // namespace nib::threads
