// The boot loader. It looks among nib's own classes, then in the JDK's image, then on -Xbootclasspath/a.
#pragma once

#include <string>
#include <vector>

#include "vm/classes/loader.h"

namespace nib {

namespace classfile {
class JImage;
}

// What -verbose:class gives as the source of the classes that are built into nib.
inline constexpr std::string_view kOwnClassesSource = "nib";

// Says where the classes are. Nothing is opened until a class is needed.
void configureBootLoader(std::string javaHome, std::vector<std::string> appendedPaths);

// --patch-module: these directories and jars come before the JDK's image for that module.
void patchBootModule(std::string_view module, const std::vector<std::string>& paths);

// Where a package that has classes came from: "jrt:/java.base", or a path of -Xbootclasspath/a.
std::string locationOfBootPackage(const Package* package);

// The JDK's lib/modules.
const classfile::JImage& jdkImage();

// Such bytes need no copy: they lie at the same address for ever, and in every process.
bool isInJdkImage(std::span<const uint8_t> bytes);

// The class, or null if the boot loader has none of that name. Not for arrays.
Result<Class*> findBootClass(Symbol name);

// A class of java.base that the VM cannot do without. This never collects.
Class* requireBootClass(std::string_view name);

}  // namespace nib
