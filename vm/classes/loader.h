// Class loaders, and loading through them (JVMS 5.3).
#pragma once

#include <string_view>

#include "vm/classes/class.h"
#include "vm/support/result.h"
#include "vm/support/symbol_map.h"

namespace nib {

inline constexpr size_t kMostArrayDimensions = 255;

struct Loader {
  Root object;                  // the java.lang.ClassLoader; null for the boot loader
  SymbolMap<Class> classes;     // those that it has defined or initiated, without arrays and hidden classes
  SymbolMap<Package> packages;  // those of its own classes and modules, by internal name
  Module* unnamedModule;

  bool isBoot() const { return object.offset() == 0; }

  // For messages: "'bootstrap'", "'app'", "com.example.MyLoader @1b6d3586".
  std::string description() const;
};

Loader* bootLoader();

// The Loader of a java.lang.ClassLoader, made at first use. Null stands for the boot loader.
Loader* loaderOf(Ref classLoader);

// The class or array class with this internal name. If there is none, throws what the loader threw, which is
// ClassNotFoundException as a rule.
Result<Class*> loadClass(Loader* loader, Symbol name);

// As loadClass, but a missing class is a NoClassDefFoundError, as resolution wants it.
Result<Class*> requireClass(Loader* loader, Symbol name);

// As requireClass, for a field descriptor or "V".
Result<Class*> requireType(Loader* loader, std::string_view descriptor);

// The class or array class if that takes no loading, or null.
Class* findLoadedClass(const Loader* loader, Symbol name);

// These never collect.
Class* arrayClassOf(Class* element);  // The caller checks kMostArrayDimensions.
Class* primitiveClass(char type);     // 'I', 'V' and so on
Class* primitiveArrayClass(char type);
size_t dimensionsOf(const Class* klass);

// Every class, in the order of definition, with arrays and hidden classes.
std::span<Class* const> allClasses();

}  // namespace nib
