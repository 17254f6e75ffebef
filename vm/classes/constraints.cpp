#include "vm/classes/constraints.h"

#include <algorithm>

#include "vm/classes/access.h"
#include "vm/heap/unloading.h"
#include "vm/runtime/exceptions.h"

namespace nib {
namespace {

// Loaders that must agree on one name.
struct Agreement {
  Class* klass = nullptr;  // null until one of them loads it
  MetaVector<const Loader*> loaders;
};

// By name, and then by loader. Many loaders may share a name, so the second level is sorted.
using Agreements = MetaVector<std::pair<const Loader*, Agreement*>>;
NIB_IMAGE_STATE InImage<SymbolMap<Agreements>> agreementsByName;

Agreements::iterator placeOf(Agreements& agreements, const Loader* loader) {
  return std::ranges::lower_bound(agreements, loader, {}, &Agreements::value_type::first);
}

Agreement* agreementOf(Agreements& agreements, Symbol name, const Loader* loader) {
  auto place = placeOf(agreements, loader);
  if (place == agreements.end() || place->first != loader) {
    auto* alone = metadata::make<Agreement>(loader->classes.find(name), MetaVector<const Loader*>{loader});
    place = agreements.insert(place, {loader, alone});
  }
  if (Class*& agreed = place->second->klass; agreed != nullptr && heap::isUnloaded(agreed->loader)) {
    agreed = nullptr;
  }
  return place->second;
}

bool constrain(Symbol name, const Loader* first, const Loader* second) {
  const Class* firstClass = first->classes.find(name);
  const Class* secondClass = second->classes.find(name);
  if (firstClass != nullptr && secondClass != nullptr) {
    return firstClass == secondClass;
  }
  if (agreementsByName->find(name) == nullptr) {
    agreementsByName->set(name, metadata::make<Agreements>());
  }
  Agreements& agreements = *agreementsByName->find(name);
  Agreement* larger = agreementOf(agreements, name, first);
  Agreement* smaller = agreementOf(agreements, name, second);
  if (larger == smaller) {
    return true;
  }
  if (larger->klass != nullptr && smaller->klass != nullptr && larger->klass != smaller->klass) {
    return false;
  }
  if (larger->loaders.size() < smaller->loaders.size()) {
    std::swap(larger, smaller);
  }
  larger->klass = larger->klass != nullptr ? larger->klass : smaller->klass;
  for (const Loader* loader : std::exchange(smaller->loaders, {})) {
    larger->loaders.push_back(loader);
    placeOf(agreements, loader)->second = larger;
  }
  return true;
}

}  // namespace

Symbol constrainLoaders(std::string_view descriptor, Loader* first, Loader* second) {
  for (size_t start = 0;
       first != second && (start = descriptor.find('L', start)) != std::string_view::npos;) {
    const size_t end = descriptor.find(';', start);
    const std::string_view name = descriptor.substr(start + 1, end - start - 1);
    // Only the JDK can define a class in java.*, so every loader agrees on those.
    if (!name.starts_with("java/") && !constrain(Symbol::intern(name), first, second)) {
      return Symbol::intern(name);
    }
    start = end;
  }
  return {};
}

Status constrainImplementation(const Class* klass, const Method* declared, const Method* selected) {
  if (const Symbol name =
          constrainLoaders(selected->descriptor, selected->owner->loader, declared->owner->loader)) {
    return raise(errors::kLinkage,
                 "loader constraint violation in interface itable initialization for class {}: when "
                 "selecting method '{}' the class loaders {} and {} have different Class objects for the "
                 "type {} used in the signature",
                 klass->externalName(), declared->externalName(), declared->owner->loader->description(),
                 selected->owner->loader->description(), dottedName(name));
  }
  return {};
}

Status recordLoadedClass(Loader* loader, Class* klass) {
  if (Agreements* agreements = agreementsByName->find(klass->name)) {
    Agreement* agreement = agreementOf(*agreements, klass->name, loader);
    if (const Class* agreed = agreement->klass; agreed != nullptr && agreed != klass) {
      return raise(errors::kLinkage,
                   "loader constraint violation: loader {} wants to load {} {}. A different {} with the same "
                   "name was previously loaded by {}. ({})",
                   loader->description(), kindOfClass(klass), klass->externalName(), kindOfClass(agreed),
                   agreed->loader->description(), describeLocations(agreed, agreed));
    }
    agreement->klass = klass;
  }
  loader->classes.set(klass->name, klass);
  if (klass->loader != loader && !klass->loader->isBoot()) {
    heap::keepWithLoader(loader, klass->mirror);
  }
  return {};
}

}  // namespace nib
