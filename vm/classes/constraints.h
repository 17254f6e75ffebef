// Loading constraints (JVMS 5.3.4): two loaders whose classes use each other must mean the same class by each
// name in the descriptors between them.
#pragma once

#include "vm/classes/loader.h"

namespace nib {

// Binds the two loaders together on each class name in a field or method descriptor. Returns the first name
// on which they already differ, or the null symbol.
Symbol constrainLoaders(std::string_view descriptor, Loader* first, Loader* second);

// Makes the loader an initiating loader of the class, unless that breaks a constraint.
Status recordLoadedClass(Loader* loader, Class* klass);

// Constrains the loaders of an interface method and of the method that `klass` selects for it.
Status constrainImplementation(const Class* klass, const Method* declared, const Method* selected);

}  // namespace nib
