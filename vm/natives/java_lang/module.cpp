// The module graph, which the library builds and the linker's access checks read.
#include <vector>

#include "vm/classes/modules.h"
#include "vm/natives/java_lang/names.h"
#include "vm/natives/native.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

constinit InstanceField<Ref> nameOfModuleObject{"java/lang/Module", "name"};
constinit InstanceField<Ref> loaderOfModuleObject{"java/lang/Module", "loader"};

Symbol symbolOrNull(Ref string) { return string ? Symbol::intern(toModifiedUtf8(string)) : Symbol(); }

Status checkPackageIsFree(const Loader* loader, Symbol name, Symbol moduleName) {
  const Package* taken = loader->packages.find(name);
  if (taken == nullptr) {
    return {};
  }
  if (!taken->module->isNamed()) {
    return raise(errors::kIllegalState,
                 "Package {} for module {} is already in the unnamed module defined to the class loader",
                 dottedName(name), moduleName);
  }
  if (taken->module->name == moduleName) {
    return raise(errors::kIllegalState, "Module {} is already defined", moduleName);
  }
  return raise(errors::kIllegalState,
               "Package {} for module {} is already in another module, {}, defined to the class loader",
               dottedName(name), moduleName, taken->module->name);
}

Status defineModule(Ref object, bool isOpen, Ref version, Ref location, Ref packageNames) {
  const Symbol name = symbolOrNull(nameOfModuleObject.get(object));
  Loader* loader = loaderOf(loaderOfModuleObject.get(object));
  const bool isBase = loader->isBoot() && name == "java.base";
  std::vector<Symbol> packages;
  for (const Ref packageName : packageNames ? packageNames.elements<Ref>() : std::span<Ref>()) {
    packages.push_back(Symbol::intern(internalNameOf(packageName)));
    if (!isBase) {
      TRY(checkPackageIsFree(loader, packages.back(), name));
    }
  }
  Module* module = isBase ? javaBaseModule() : metadata::make<Module>();
  module->loader = loader;
  module->name = name;
  module->version = symbolOrNull(version);
  module->location = symbolOrNull(location);
  module->isOpen = isOpen;
  for (const Symbol package : packages) {
    packageOf(loader, package, module);
  }
  attachModuleObject(module, object);
  return {};
}

void addOnce(MetaVector<Module*>& modules, Module* module) {
  if (std::find(modules.begin(), modules.end(), module) == modules.end()) {
    modules.push_back(module);
  }
}

void addReads(Ref from, Ref to) {
  if (to) {
    addOnce(moduleOf(from)->reads, moduleOf(to));
  } else {
    moduleOf(from)->readsAllUnnamed = true;
  }
}

// Calls grant(Package&) unless the module is one that exports everything.
template <class Grant>
Status exportPackage(Ref from, Ref packageName, Grant grant) {
  const Module* module = moduleOf(from);
  if (!module->isNamed() || module->isOpen) {
    return {};
  }
  const std::string name = internalNameOf(packageName);
  Package* package = module->loader->packages.find(Symbol::find(name));
  if (package == nullptr || package->module != module) {
    return raise(errors::kIllegalArgument, "Package {} not found in from_module {}", name, module->name);
  }
  grant(*package);
  return {};
}

Status addExports(Ref from, Ref name, Ref to) {
  return exportPackage(from, name, [to](Package& package) { addOnce(package.exportedTo, moduleOf(to)); });
}

Status addExportsToAll(Ref from, Ref name) {
  return exportPackage(from, name, [](Package& package) { package.isExportedToAll = true; });
}

Status addExportsToAllUnnamed(Ref from, Ref name) {
  return exportPackage(from, name, [](Package& package) { package.isExportedToUnnamed = true; });
}

NIB_NATIVES(moduleNatives, "java/lang/Module", native<defineModule>("defineModule0"),
            native<addReads>("addReads0"), native<addExports>("addExports0"),
            native<addExportsToAll>("addExportsToAll0"),
            native<addExportsToAllUnnamed>("addExportsToAllUnnamed0"));

}  // namespace
}  // namespace nib
