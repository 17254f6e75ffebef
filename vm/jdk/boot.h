// Brings up the class library from nothing, in the order that JDK 17 expects.
#pragma once

#include "vm/support/result.h"

namespace nib {

// Up to the module system and the application's class loader. If the module options are wrong, the library
// says why and the VM exits. The function, if any, is called as soon as there are system properties.
Status bootClassLibrary(Status (*afterProperties)() = nullptr);

// For an exception that no Java code is there to print: shows it with its causes, and exits.
[[noreturn]] void failToBoot();

}  // namespace nib
