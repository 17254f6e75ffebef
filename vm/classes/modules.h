// Run-time modules and packages (JVMS 5.3.6). The natives of java.lang.Module fill these in; access.h reads
// them.
#pragma once

#include "vm/classes/loader.h"

namespace nib {

struct Module {
  Root object;  // the java.lang.Module; null until the library has made one
  Loader* loader;
  Symbol name;  // null for an unnamed module
  Symbol version;
  Symbol location;
  bool isOpen;
  bool readsAllUnnamed;
  MetaVector<Module*> reads;

  bool isNamed() const { return static_cast<bool>(name); }
  bool canRead(const Module* other) const;
};

// Two classes are in the same run-time package exactly if they have the same Package.
struct Package {
  Symbol name;  // "java/lang"; empty for the unnamed package
  Module* module;
  bool isExportedToAll;
  bool isExportedToUnnamed;
  bool hasClasses;
  MetaVector<Module*> exportedTo;

  bool isExportedTo(const Module* other) const;
};

// It exists from the start, and gets its object when the library defines it.
Module* javaBaseModule();

// The loader's package of that name. A new one is put in `module`.
Package* packageOf(Loader* loader, Symbol name, Module* module);

// The Module of a java.lang.Module: the one given to attachModuleObject, or else its loader's unnamed module.
Module* moduleOf(Ref moduleObject);

// Ties the two together, and tells the mirrors of the classes that the module already has.
void attachModuleObject(Module* module, Ref moduleObject);

}  // namespace nib
