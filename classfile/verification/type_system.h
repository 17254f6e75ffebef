// The types that one class mentions, and the relations between them (JVMS 4.10.1.2).
//
// Types are compared by name first. A class is loaded only where HotSpot's verifier loads it too, since
// programs rely on optional dependencies staying unloaded.
#pragma once

#include <unordered_map>

#include "classfile/verification/type.h"
#include "classfile/verification/verdict.h"
#include "classfile/verifier.h"

namespace nib::classfile {

class TypeSystem {
 public:
  // A method's types, or a field's as the result. It is valid until the next call of signatureAt.
  struct Signature {
    std::span<const Type> parameters;
    Type result;  // top for void
  };

  TypeSystem(const ClassFile& file, ClassHierarchy::Class self, ClassHierarchy& hierarchy, Verdict& verdict);

  Type self() const { return self_; }
  Type named(std::string_view className);  // a class, or an array's descriptor
  Type ofDescriptor(std::string_view descriptor);
  Type classAt(uint32_t classIndex);
  Signature signatureAt(uint32_t descriptorIndex);

  bool isAssignable(Type from, Type to) { return from == to || to == kTopType || isSubtype(from, to); }

  // HotSpot's inference lets an array pass for any interface, and its type checker only for the two it has.
  void letArraysPassForInterfaces() { arraysPassForInterfaces_ = true; }

  // The most specific type that both are assignable to (JVMS 4.10.2.2).
  Type merge(Type first, Type second);

  // JVMS 4.10.1.8: a protected member of a superclass in another package is reached only through the
  // verified class or its subclasses.
  bool passesProtectedCheck(Type owner, const MemberRef& member, Type receiver);

  std::string describe(Type type) const;

 private:
  struct NamedClass {
    std::string_view name;
    ClassHierarchy::Class loaded = nullptr;
    ClassHierarchy::Class superclass = nullptr;  // of the verified class; another loader's, possibly
  };

  NamedClass& classOf(Type type) { return classes_[type.payload() - Type::kFirstClassNumber]; }
  ClassHierarchy::Class load(Type type);
  ClassHierarchy::Class superclassNamed(Type type);
  bool isSubtype(Type from, Type to);
  Type commonSuperclass(Type first, Type second);
  size_t depthOf(ClassHierarchy::Class klass);

  ConstantPool pool_;
  ClassHierarchy& hierarchy_;
  Verdict& verdict_;
  Type self_;
  bool knowsSuperclasses_ = false;
  bool arraysPassForInterfaces_ = false;
  std::vector<NamedClass> classes_;
  std::unordered_map<std::string_view, uint32_t> numbers_;

  // What has been worked out for a constant: the type of a Class, or the range of signatureTypes_ for a Utf8.
  struct Decoded {
    Type type;
    uint32_t begin = 0;
    uint32_t end = 0;
  };
  std::vector<Decoded> decoded_;
  std::vector<Type> signatureTypes_;
};

}  // namespace nib::classfile
