// Reads the jars that the VM opens itself. Zip64 archives and those with a script in front work too.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "classfile/bytes.h"
#include "classfile/result.h"

struct zip;

namespace nib::classfile {

// The most bytes that are read from one entry of a jar or one file of a directory.
inline constexpr size_t kLargestEntry = size_t{256} << 20;

class Jar {
 public:
  // The error is kNotFound if there is no such file.
  static Result<Jar> open(const std::string& path);

  // `bytes` must outlive the Jar. Messages call it `name`.
  static Result<Jar> fromMemory(Bytes bytes, const std::string& name);

  // The contents of an entry such as "p/C.class". The error is kNotFound if there is none.
  Result<std::vector<uint8_t>> read(std::string_view entry) const;

  size_t entryCount() const;
  std::string_view entryName(size_t index) const;

 private:
  struct Closer {
    void operator()(zip* archive) const;
  };

  Jar(zip* archive, std::string name) : archive_(archive), name_(std::move(name)) {}

  std::unique_ptr<zip, Closer> archive_;
  std::string name_;
};

}  // namespace nib::classfile
