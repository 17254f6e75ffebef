// Verifies the code of a class (JVMS 4.9, 4.10): by its stack maps from version 50 on, and by inference
// before that or when the stack maps of a version 50 class fail.
//
// What a translator may rely on in verified code:
//  - Every instruction, reachable or not, is legal and whole; its constant has the right tag, its local
//    variable is below maxLocals, and its targets, like the bounds of every handler, are instructions.
//  - On every path, operands have the right types, the stack stays within maxStack, an instruction always
//    meets the same stack depth, and control does not run off the end.
//  - The types in unreachable code are unchecked before version 51.
//  - Any reference passes for an interface type, so invokeinterface must check its receiver.
//  - Subroutines are not recursive, and a ret returns once at most from each jsr.
#pragma once

#include <vector>

#include "classfile/attributes.h"
#include "classfile/result.h"

namespace nib::classfile {

// Past these limits a class is refused with a VerifyError. A step is about one comparison of two types.
inline constexpr size_t kMostVerifierSteps = size_t{1} << 29;    // for a class
inline constexpr size_t kMostVerifierBytes = size_t{128} << 20;  // for the frames of one method

// What the verifier needs to know about other classes, as the loader of the verified class sees them.
class ClassHierarchy {
 public:
  // The VM's own pointer to a class.
  using Class = const void*;

  virtual ~ClassHierarchy() = default;

  // Loads a class or interface, never an array, without linking it. Null ends the verification with
  // ErrorKind::kPendingException. It may run Java code, and so verify other classes.
  virtual Class load(std::string_view name) = 0;

  // The text must outlive the verification.
  virtual std::string_view nameOf(Class klass) = 0;
  virtual bool isInterface(Class klass) = 0;
  virtual Class superclassOf(Class klass) = 0;  // null for Object

  // Whether the field or method (its descriptor says which) that a lookup from `klass` upward finds is
  // protected and declared outside the run-time package of the verified class. False if there is none.
  virtual bool isProtectedInOtherPackage(Class klass, std::string_view name, std::string_view descriptor) = 0;
};

// `pool` leads to the bytes of a class that parse() accepted with its checks on, and `self` is that class.
// Its this_class constant, and no other, is taken to be named nameOf(self), as suits a hidden class.
Status verify(const ConstantPool& pool, ClassHierarchy::Class self, ClassHierarchy& hierarchy);

// The offsets of a ret and of the subroutine that it returns from, which need not be the innermost.
struct SubroutineExit {
  uint32_t ret;
  uint32_t entry;
};

// One for each reachable ret of a method in a verified class. It loads no classes.
std::vector<SubroutineExit> findSubroutineExits(const ConstantPool& pool, const Code& code);

}  // namespace nib::classfile
