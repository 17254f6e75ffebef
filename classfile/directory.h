// Reads classes and resources from a directory on a class path.
#pragma once

#include <string>
#include <vector>

#include "classfile/result.h"

namespace nib::classfile {

// The contents of a regular file of at most kLargestEntry bytes. The error is kNotFound if there is none.
Result<std::vector<uint8_t>> readFile(const std::string& path);

class Directory {
 public:
  explicit Directory(std::string path) : path_(std::move(path)) {}

  // As Jar::read. A name that would lead out of the directory is not found.
  Result<std::vector<uint8_t>> read(std::string_view entry) const;

 private:
  std::string path_;
};

}  // namespace nib::classfile
