// From the bytes of a class file to a Class (JVMS 5.3.5).
#pragma once

#include <span>
#include <string_view>

#include "classfile/result.h"
#include "vm/classes/loader.h"

namespace nib {

inline constexpr size_t kDeepestHierarchy = 4096;

struct ClassDefinition {
  Loader* loader;
  Symbol name;                     // the name that the class must have, if any; a hidden class is given it
  std::span<const uint8_t> bytes;  // may lie in the heap: they are copied before anything can move
  std::string_view source = {};    // for -verbose:class
  Handle protectionDomain = {};
  Handle classData = {};
  Class* nestHost = nullptr;  // of a hidden nestmate
  bool isHidden = false;
  bool isTrusted = false;     // skips the format checks and the verifier
  bool isPrivileged = false;  // its @Hidden and like annotations count, as they do for the JDK's loaders
};

// Checks the format, loads the supertypes and lays the class out. The class is neither linked nor
// initialized.
Result<Class*> defineClass(const ClassDefinition& requested);

// Makes a primitive or array class; see loader.h for the way to get one.
Class* definePrimitiveClass(char type, std::string_view name);
Class* defineArrayClass(Class* element);

// Throws the error that the parser or the verifier found.
Thrown raise(const classfile::Error& error);

extern constinit bool verboseClassLoading;

// Called with each class that has been defined from a class file. It must not allocate in the heap or switch.
inline void (*onClassDefined)(const Class& klass, std::span<const uint8_t> bytes) = nullptr;

// Whether the java.lang.ClassLoader is the platform or the application loader.
bool isBuiltInLoader(Ref classLoader);

}  // namespace nib
