// Classes, methods and fields of the class library that C++ names. Declare one as a constinit global beside
// the code that uses it; it is looked up at first use, which never collects.
//
//   constinit InstanceField<int32_t> fdOfDescriptor{"java/io/FileDescriptor", "fd"};
//   const int32_t fd = fdOfDescriptor.get(descriptor);
#pragma once

#include <cstdint>

#include "vm/heap/ref.h"

namespace nib {

struct Field;
struct Method;

// A class or array class of the boot loader. It is loaded, but not initialized.
class KnownClass {
 public:
  constexpr explicit KnownClass(const char* name) : name_(name) {}

  Class* get() { return class_ != nullptr ? class_ : find(); }
  operator Class*() { return get(); }
  Class* operator->() { return get(); }

 private:
  Class* find();

  const char* name_;
  Class* class_ = nullptr;
};

class KnownMethod {
 public:
  constexpr KnownMethod(const char* owner, const char* name, const char* descriptor)
      : owner_(owner), name_(name), descriptor_(descriptor) {}

  Method* get() { return method_ != nullptr ? method_ : find(); }
  operator Method*() { return get(); }

 private:
  Method* find();

  const char* owner_;
  const char* name_;
  const char* descriptor_;
  Method* method_ = nullptr;
};

// Searches the superclasses of `start` for the owner, so it serves classes of any loader, and the fields that
// jdk/injected_fields.h adds.
uint32_t findInstanceField(const Class* start, const char* owner, const char* name);
Field* findStaticField(const char* owner, const char* name);
uintptr_t addressOfStatic(const Field* field);

template <class T>
class InstanceField {
 public:
  constexpr InstanceField(const char* owner, const char* name) : owner_(owner), name_(name) {}

  T get(Ref object) { return object.get<T>(offsetIn(object)); }
  void set(Ref object, T value) { object.set<T>(offsetIn(object), value); }

  uint32_t offsetIn(Ref object) {
    if (offset_ == 0) [[unlikely]] {
      offset_ = findInstanceField(object.klass(), owner_, name_);
    }
    return offset_;
  }

 private:
  const char* owner_;
  const char* name_;
  uint32_t offset_ = 0;
};

// A static field of a boot class. Using it does not initialize the class.
template <class T>
class StaticField {
 public:
  constexpr StaticField(const char* owner, const char* name) : owner_(owner), name_(name) {}

  T get() { return *address(); }
  void set(T value) {
    if constexpr (std::is_same_v<T, Ref>) {
      heap::storeRef(address(), value);
    } else {
      *address() = value;
    }
  }

 private:
  T* address() {
    if (address_ == nullptr) {
      address_ = reinterpret_cast<T*>(addressOfStatic(findStaticField(owner_, name_)));
    }
    return address_;
  }

  const char* owner_;
  const char* name_;
  T* address_ = nullptr;
};

namespace known {

extern constinit KnownClass objectClass;
extern constinit KnownClass classClass;
extern constinit KnownClass stringClass;
extern constinit KnownClass throwableClass;
extern constinit KnownClass byteArrayClass;
extern constinit KnownClass objectArrayClass;

}  // namespace known
}  // namespace nib
