// An image is a header, a perfect hash table in two arrays (redirects and location offsets), the locations,
// their strings, and the resources. Numbers are in the byte order of the machine, except within locations.
#include "classfile/jimage.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "classfile/message.h"

namespace nib::classfile {
namespace {

constexpr uint32_t kImageMagic = 0xCAFEDADA;
constexpr uint32_t kImageVersion = 0x00010000;
constexpr uint32_t kHashMultiplier = 0x01000193;

struct ImageHeader {
  uint32_t magic;
  uint32_t version;
  uint32_t flags;
  uint32_t resourceCount;
  uint32_t tableLength;
  uint32_t locationsSize;
  uint32_t stringsSize;
};

enum LocationField : uint8_t {
  kEndOfLocation,
  kModuleString,
  kParentString,
  kBaseString,
  kExtensionString,
  kContentOffset,
  kCompressedSize,
  kContentSize,
  kLocationFields,
};

using Location = std::array<uint64_t, kLocationFields>;

// A path in pieces, which saves joining them for each lookup.
using PathPieces = std::initializer_list<std::string_view>;

uint32_t wordAt(Bytes words, size_t index) {
  uint32_t word = 0;
  std::memcpy(&word, &words[4 * index], sizeof word);
  return word;
}

uint32_t hashOfPath(PathPieces path, uint32_t hash) {
  for (const std::string_view piece : path) {
    for (const uint8_t byte : asBytes(piece)) {
      hash = (hash * kHashMultiplier) ^ byte;
    }
  }
  return hash & INT32_MAX;
}

bool isSamePath(PathPieces first, PathPieces second) {
  const std::string_view* next = second.begin();
  std::string_view right;
  const auto refill = [&] {
    while (right.empty() && next != second.end()) {
      right = *next++;
    }
    return !right.empty();
  };
  for (std::string_view left : first) {
    while (!left.empty()) {
      if (!refill()) {
        return false;
      }
      const size_t common = std::min(left.size(), right.size());
      if (left.substr(0, common) != right.substr(0, common)) {
        return false;
      }
      left.remove_prefix(common);
      right.remove_prefix(common);
    }
  }
  return !refill();
}

// Each field is a byte with its kind and its length less one, then that many bytes, the highest first.
std::optional<Location> decodeLocation(Bytes locations, uint32_t offset) {
  Location location{};
  Reader reader(locations);
  reader.skip(offset);
  for (uint8_t head = reader.u1(); head >> 3 != kEndOfLocation; head = reader.u1()) {
    if (head >> 3 >= kLocationFields) {
      return std::nullopt;
    }
    uint64_t value = 0;
    for (const uint8_t byte : reader.take((head & 7) + 1)) {
      value = value << 8 | byte;
    }
    location[head >> 3] = value;
  }
  return reader.truncated() ? std::nullopt : std::optional(location);
}

std::string_view separatorFor(std::string_view part, std::string_view separator) {
  return part.empty() ? "" : separator;
}

}  // namespace

std::string JImage::Resource::name() const {
  return concatenate(parent, separatorFor(parent, "/"), base, separatorFor(extension, "."), extension);
}

Result<JImage> JImage::open(const std::string& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) {
    return Error{errno == ENOENT ? ErrorKind::kNotFound : ErrorKind::kIoError,
                 concatenate(path, ": ", std::strerror(errno))};
  }
  struct stat status {};
  const size_t size = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
  void* mapping = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  const int mappingError = errno;
  close(descriptor);
  if (mapping == MAP_FAILED) {
    return Error{ErrorKind::kIoError,
                 concatenate(path, ": ", size == 0 ? "not a jimage" : std::strerror(mappingError))};
  }
  Result<JImage> image = fromMemory({static_cast<const uint8_t*>(mapping), size});
  if (!image) {
    munmap(mapping, size);
    return Error{ErrorKind::kIoError, concatenate(path, ": ", image.error().message)};
  }
  image->ownsMapping_ = true;
  return image;
}

Result<JImage> JImage::fromMemory(Bytes bytes) {
  ImageHeader header{};
  if (bytes.size() >= sizeof header) {
    std::memcpy(&header, bytes.data(), sizeof header);
  }
  if (header.magic != kImageMagic) {
    return Error{ErrorKind::kIoError, "not a jimage"};
  }
  if (header.version != kImageVersion) {
    return Error{ErrorKind::kIoError, "the jimage has an unknown format version"};
  }
  Reader reader(bytes.subspan(sizeof header));
  const JImage::Layout layout{.whole = bytes,
                              .redirects = reader.take(size_t{4} * header.tableLength),
                              .locationOffsets = reader.take(size_t{4} * header.tableLength),
                              .locations = reader.take(header.locationsSize),
                              .strings = reader.take(header.stringsSize),
                              .contents = reader.take(reader.remaining()),
                              .resourceCount = header.tableLength};
  if (reader.truncated() || header.tableLength == 0) {
    return Error{ErrorKind::kIoError, "the jimage is truncated"};
  }
  JImage image(layout);
  if (const std::optional<uint32_t> index = image.indexOf({"/java.base/java/lang/Object.class"})) {
    const auto location = decodeLocation(layout.locations, wordAt(layout.locationOffsets, *index));
    if (location && (*location)[kCompressedSize] != 0) {
      return Error{ErrorKind::kIoError, "the jimage is compressed (run jlink without --compress)"};
    }
  }
  return image;
}

JImage::JImage(JImage&& other) noexcept
    : layout_(other.layout_), ownsMapping_(std::exchange(other.ownsMapping_, false)) {}

JImage& JImage::operator=(JImage&& other) noexcept {
  std::swap(layout_, other.layout_);
  std::swap(ownsMapping_, other.ownsMapping_);
  return *this;
}

JImage::~JImage() {
  if (ownsMapping_) {
    munmap(const_cast<uint8_t*>(layout_.whole.data()), layout_.whole.size());
  }
}

std::optional<Bytes> JImage::find(std::string_view path) const { return findPieces({path}); }

std::optional<Bytes> JImage::find(std::string_view module, std::string_view name) const {
  return findPieces({"/", module, "/", name});
}

std::optional<Bytes> JImage::findClass(std::string_view module, std::string_view className) const {
  return findPieces({"/", module, "/", className, ".class"});
}

// A package's entry has two words for each module with such a folder: whether it is empty, and the name.
std::string_view JImage::moduleOfPackage(std::string_view package) const {
  const Bytes entry = find("packages", withDots(package)).value_or(Bytes());
  for (size_t pair = 0; pair < entry.size() / 8; ++pair) {
    if (wordAt(entry, 2 * pair) == 0) {
      return stringAt(wordAt(entry, 2 * pair + 1));
    }
  }
  return {};
}

std::optional<JImage::Resource> JImage::resource(uint32_t index) const {
  if (index >= layout_.resourceCount) {
    return std::nullopt;
  }
  const auto location = decodeLocation(layout_.locations, wordAt(layout_.locationOffsets, index));
  if (!location || (*location)[kCompressedSize] != 0) {
    return std::nullopt;
  }
  Reader contents(layout_.contents);
  contents.skip((*location)[kContentOffset]);
  const Bytes bytes = contents.take((*location)[kContentSize]);
  if (contents.truncated()) {
    return std::nullopt;
  }
  return Resource{stringAt((*location)[kModuleString]), stringAt((*location)[kParentString]),
                  stringAt((*location)[kBaseString]), stringAt((*location)[kExtensionString]), bytes};
}

// A redirect is the index itself if negative, else the seed of a second hash.
std::optional<uint32_t> JImage::indexOf(PathPieces path) const {
  const uint32_t length = layout_.resourceCount;
  const uint32_t redirect = wordAt(layout_.redirects, hashOfPath(path, kHashMultiplier) % length);
  const uint32_t index = static_cast<int32_t>(redirect) < 0 ? ~redirect : hashOfPath(path, redirect) % length;
  return redirect != 0 && index < length ? std::optional(index) : std::nullopt;
}

std::optional<Bytes> JImage::findPieces(PathPieces path) const {
  const std::optional<uint32_t> index = indexOf(path);
  const std::optional<Resource> found = index ? resource(*index) : std::nullopt;
  if (!found) {
    return std::nullopt;
  }
  const std::string_view moduleSlash = separatorFor(found->module, "/");
  const bool matches = isSamePath(
      path, {moduleSlash, found->module, moduleSlash, found->parent, separatorFor(found->parent, "/"),
             found->base, separatorFor(found->extension, "."), found->extension});
  return matches ? std::optional(found->bytes) : std::nullopt;
}

std::string_view JImage::stringAt(uint64_t offset) const {
  if (offset >= layout_.strings.size()) {
    return {};
  }
  const std::string_view rest = asText(layout_.strings.subspan(offset));
  return rest.substr(0, rest.find('\0'));
}

}  // namespace nib::classfile
