// The steps of definition that decide where things are in memory.
#pragma once

#include <vector>

#include "vm/classes/class.h"
#include "vm/support/result.h"

namespace nib {

// Sets `super` and `interfaces`, and the tables that subtype checks read.
void placeInHierarchy(Class* klass, Class* super, std::span<Class* const> interfaces);

// Gives the instance fields their offsets. `fields` is klass->fields followed by those that the VM adds.
void layOutInstance(Class* klass, std::span<Field> fields);

// The vtable of a class with these methods, each of which learns its index (JVMS 5.4.5). `name` is for the
// error that overriding a final method raises.
Result<std::vector<uint32_t>> buildVtable(Class* super, const Package* package, std::span<Method> methods,
                                          Symbol name);

// An interface has no vtable, but may not override those either.
Status checkFinalMethodsOfObject(std::span<const Method> methods, Symbol name);

// Tells the superclasses' methods that this class overrides them.
void countOverrides(Class* klass);

// Makes the java.lang.Class with the static fields behind it. For the few classes that are defined before
// java.lang.Class itself, that happens along with its own.
void makeMirror(Class* klass, Ref protectionDomain = {}, Ref classData = {});

void setModuleOfMirror(const Class* klass);

}  // namespace nib
