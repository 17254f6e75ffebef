#include "vm/image/image_file.h"

#include <fcntl.h>
#include <link.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <numeric>
#include <utility>

#include "vm/heap/spaces.h"
#include "vm/image/checksum.h"
#include "vm/support/fatal.h"
#include "vm/support/files.h"
#include "vm/support/metadata.h"

// The linker defines these two around the section that NIB_IMAGE_STATE fills.
extern char firstImageGlobal[] __asm__("__start_nib_image");  // NOLINT(*-c-arrays)
extern char endOfImageGlobals[] __asm__("__stop_nib_image");  // NOLINT(*-c-arrays)

namespace nib::image {
namespace {

using Header = ImageFile::Header;

constexpr std::array<char, 8> kMagic{'n', 'i', 'b', 'i', 'm', 'a', 'g', 'e'};
constexpr std::array<uintptr_t, 3> kRegionStarts{kMetadataStart, kPermanentStart, kOldStart};

// The file is summed in pieces that stay in the cache.
constexpr size_t kPieceSize = 64 * kKiB;

std::span<char> imageGlobals() { return {firstImageGlobal, endOfImageGlobals}; }

size_t prefixSizeOf(const Header& header) {
  return roundUp(sizeof header + imageGlobals().size() + header.propertyNamesSize, kPageSize);
}

// The executable's notes hold its build ID, which is a hash of its code and survives installing and
// stripping.
int sumExecutableNotes(dl_phdr_info* executable, size_t /*size*/, void* result) {
  uint64_t& sum = *static_cast<uint64_t*>(result);
  for (const auto& segment : std::span(executable->dlpi_phdr, executable->dlpi_phnum)) {
    if (segment.p_type == PT_NOTE) {
      sum = checksum(
          {reinterpret_cast<const char*>(executable->dlpi_addr + segment.p_vaddr), segment.p_memsz}, sum);
    }
  }
  return 1;  // The shared libraries come next.
}

bool writeWhole(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0) {
      return false;
    }
    bytes.remove_prefix(count);
  }
  return true;
}

std::string contentsOfImage(uint64_t fingerprint, std::string_view propertyNames) {
  Header header{kMagic, fingerprint, 0, propertyNames.size(), {}};
  std::string bytes(sizeof header, '\0');
  bytes.append(imageGlobals().data(), imageGlobals().size()).append(propertyNames);
  bytes.resize(prefixSizeOf(header));
  const std::array<uintptr_t, 3> ends{metadata::top(), heap::permanentSpace.top, heap::oldSpace.top};
  for (size_t index = 0; index < ends.size(); ++index) {
    const size_t size = ends.at(index) - kRegionStarts.at(index);
    header.regionSizes.at(index) = roundUp(size, kPageSize);
    bytes.append(reinterpret_cast<const char*>(kRegionStarts.at(index)), size);
    bytes.resize(roundUp(bytes.size(), kPageSize));
  }
  std::memcpy(bytes.data(), &header, sizeof header);
  for (size_t offset = 0; offset < bytes.size(); offset += kPieceSize) {
    header.checksum = checksum(std::string_view(bytes).substr(offset, kPieceSize), header.checksum);
  }
  std::memcpy(bytes.data(), &header, sizeof header);
  return bytes;
}

}  // namespace

uint64_t fingerprintOf(const std::string& javaHome, std::string_view mainModule) {
  struct stat modules {};
  stat((javaHome + "/lib/modules").c_str(), &modules);
  uint64_t sum =
      checksum(fmt::format("{} {} {} {}", javaHome, modules.st_size, modules.st_mtime, mainModule));
  // A build that clamps time stamps still differs in the version that `release` has.
  sum = checksum(readSmallFile(javaHome + "/release").value_or(""), sum);
  dl_iterate_phdr(sumExecutableNotes, &sum);
  return sum;
}

Problem writeImageFile(const std::string& path, uint64_t fingerprint, std::string_view propertyNames) {
  std::string temporary = path + ".XXXXXX";
  const int descriptor = mkstemp(temporary.data());
  const bool isWritten = descriptor >= 0 &&
                         writeWhole(descriptor, contentsOfImage(fingerprint, propertyNames)) &&
                         fchmod(descriptor, 0644) == 0 && close(descriptor) == 0 &&
                         std::rename(temporary.c_str(), path.c_str()) == 0;
  if (isWritten) {
    return {};
  }
  Problem problem{fmt::format("cannot write {}: {}", path, std::strerror(errno))};
  unlink(temporary.c_str());
  return problem;
}

bool ImageFile::open(const std::string& path, uint64_t fingerprint) {
  close();
  descriptor_ = ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  return descriptor_ >= 0 && readAndCheck(fingerprint);
}

bool ImageFile::readAndCheck(uint64_t fingerprint) {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0 || pread(descriptor_, &header_, sizeof header_, 0) != sizeof header_ ||
      header_.magic != kMagic || header_.fingerprint != fingerprint) {
    return false;
  }
  const auto fileSize = static_cast<size_t>(status.st_size);
  const size_t prefixSize = prefixSizeOf(header_);
  if (std::accumulate(header_.regionSizes.begin(), header_.regionSizes.end(), prefixSize) != fileSize) {
    return false;
  }
  // Reading, unlike mapping, leaves the pages that this run has no use for out of its resident set.
  std::array<char, kPieceSize> piece;  // NOLINT(*-member-init)
  uint64_t sum = 0;
  prefix_.clear();
  for (size_t offset = 0; offset < fileSize; offset += kPieceSize) {
    const size_t size = std::min(kPieceSize, fileSize - offset);
    if (pread(descriptor_, piece.data(), size, static_cast<off_t>(offset)) != static_cast<ssize_t>(size)) {
      return false;
    }
    if (offset == 0) {
      std::memset(&piece[offsetof(Header, checksum)], 0, sizeof header_.checksum);
    }
    prefix_.append(piece.data(), std::min(size, prefixSize - prefix_.size()));
    sum = checksum({piece.data(), size}, sum);
  }
  return sum == header_.checksum;
}

bool ImageFile::dependsOnProperty(std::string_view name) const {
  const std::string_view names =
      std::string_view(prefix_).substr(sizeof header_ + imageGlobals().size(), header_.propertyNamesSize);
  const std::string line = fmt::format("\n{}\n", name);
  return names.starts_with(line.substr(1)) || names.find(line) != std::string_view::npos;
}

void ImageFile::map() const {
  size_t offset = prefix_.size();
  for (size_t index = 0; index < kRegionStarts.size(); ++index) {
    const size_t size = header_.regionSizes.at(index);
    if (mmap(reinterpret_cast<void*>(kRegionStarts.at(index)), size, PROT_READ | PROT_WRITE,
             MAP_PRIVATE | MAP_FIXED, descriptor_, static_cast<off_t>(offset)) == MAP_FAILED) {
      fatal("cannot map the start-up image: {}. Try --no-image.", std::strerror(errno));
    }
    offset += size;
  }
  prefix_.copy(imageGlobals().data(), imageGlobals().size(), sizeof header_);
}

void ImageFile::close() {
  if (descriptor_ >= 0) {
    ::close(std::exchange(descriptor_, -1));
  }
}

}  // namespace nib::image
