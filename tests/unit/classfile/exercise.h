// What the property tests and the fuzz targets do with an input, and the small inputs that they start from.
#pragma once

#include <string>

#include "class_library.h"

namespace nib::classfile::testing {

// Wraps any bytes as the code of a method, in a version 49 class that has a constant of each kind at a low
// index. The first byte says how many handlers there are, and three bytes describe each.
std::string classAroundCode(Bytes input);

// The input itself if it starts like a class file, else a class around it.
std::vector<uint8_t> classFromInput(Bytes input);

// Parses and verifies, and reads all that the VM may read of an accepted class. True if it was verified.
bool exerciseClass(ClassLibrary& library, Bytes bytes);

// A jimage whose only module "m" has "p/A.class" and "notes.txt", with those names as contents.
std::string smallImage();

// Reads every resource, by index and by name. Returns how many were found both ways.
size_t exerciseImage(Bytes bytes);

struct JarShape {
  std::string prefix = {};  // put in front of the finished archive
  bool isZip64 = false;
  uint32_t declaredSize = 9;
};

// A jar whose only entry is "p/A.class", with "123456789" in it.
std::string smallJar(const JarShape& shape);

// Reads every entry, and returns how many were intact.
size_t exerciseJar(Bytes bytes);

}  // namespace nib::classfile::testing
