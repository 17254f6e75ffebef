// The file that holds a start-up image.
//
//   | header | NIB_IMAGE_STATE globals | property names | metadata | permanent space | old space |
//   '---------------------- copied --------------------' '- mapped privately, each on a new page -'
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "vm/launcher/problem.h"

namespace nib::image {

// What an image is tied to: this very executable, the JDK as it is now, and the main module, if any.
uint64_t fingerprintOf(const std::string& javaHome, std::string_view mainModule);

// Saves the VM, whose young generation must be empty. The file appears whole or not at all. `propertyNames`
// has a line for each system property whose value may be built into the heap.
Problem writeImageFile(const std::string& path, uint64_t fingerprint, std::string_view propertyNames);

class ImageFile {
 public:
  ImageFile() = default;
  ImageFile(const ImageFile&) = delete;
  ImageFile& operator=(const ImageFile&) = delete;
  ~ImageFile() { close(); }

  // False if the file is missing, stale or damaged.
  bool open(const std::string& path, uint64_t fingerprint);

  bool dependsOnProperty(std::string_view name) const;

  // Puts the saved state in place of a VM that has only reserved its address space.
  void map() const;

  struct Header {
    std::array<char, 8> magic;
    uint64_t fingerprint;
    uint64_t checksum;  // of the whole file, with this field zero
    uint64_t propertyNamesSize;
    std::array<uint64_t, 3> regionSizes;
  };

 private:
  bool readAndCheck(uint64_t fingerprint);
  void close();

  int descriptor_ = -1;
  Header header_{};
  std::string prefix_;  // all that comes before the regions
};

}  // namespace nib::image
