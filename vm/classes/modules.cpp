#include "vm/classes/modules.h"

#include <algorithm>

#include "vm/classes/layout.h"
#include "vm/heap/unloading.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

NIB_IMAGE_STATE Module* javaBase = nullptr;
NIB_IMAGE_STATE InstanceField<Module*> moduleOfObject{"java/lang/Module", "vmModule"};
NIB_IMAGE_STATE InstanceField<Ref> loaderOfModule{"java/lang/Module", "loader"};

}  // namespace

bool Module::canRead(const Module* other) const {
  return !isNamed() || other == this || other == javaBase || (readsAllUnnamed && !other->isNamed()) ||
         std::ranges::find(reads, other) != reads.end();
}

bool Package::isExportedTo(const Module* other) const {
  return !module->isNamed() || module == other || module->isOpen || isExportedToAll ||
         (isExportedToUnnamed && !other->isNamed()) ||
         std::ranges::find(exportedTo, other) != exportedTo.end();
}

Module* javaBaseModule() {
  if (javaBase == nullptr) {
    javaBase = metadata::make<Module>();
    javaBase->loader = bootLoader();
    javaBase->name = Symbol::intern("java.base");
  }
  return javaBase;
}

Package* packageOf(Loader* loader, Symbol name, Module* module) {
  Package* package = loader->packages.find(name);
  if (package == nullptr) {
    package = metadata::make<Package>();
    package->name = name;
    package->module = module;
    loader->packages.set(name, package);
  }
  return package;
}

Module* moduleOf(Ref moduleObject) {
  Module* module = moduleOfObject.get(moduleObject);
  return module != nullptr ? module : loaderOf(loaderOfModule.get(moduleObject))->unnamedModule;
}

void attachModuleObject(Module* module, Ref moduleObject) {
  module->object.set(moduleObject);
  heap::tieToLoader(module->loader, module->object);
  moduleOfObject.set(moduleObject, module);
  // Only these two can have classes before they have an object.
  if (module == javaBase || module == bootLoader()->unnamedModule) {
    std::ranges::for_each(allClasses(), setModuleOfMirror);
  }
}

}  // namespace nib
