// libzip and the libraries that it needs take milliseconds to load, and most runs open no jar from C++ (the
// class library reads the class path itself). So it is loaded at first use.
#include "classfile/jar.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

#include <cerrno>
#include <cstring>

#include "classfile/message.h"
#include "classfile/modified_utf8.h"

namespace nib::classfile {
namespace {

#define NIB_LIBZIP_FUNCTIONS(X) \
  X(zip_discard)                \
  X(zip_error_fini)             \
  X(zip_error_init)             \
  X(zip_error_strerror)         \
  X(zip_fclose)                 \
  X(zip_file_strerror)          \
  X(zip_fopen_index)            \
  X(zip_fread)                  \
  X(zip_get_name)               \
  X(zip_get_num_entries)        \
  X(zip_name_locate)            \
  X(zip_open_from_source)       \
  X(zip_source_buffer_create)   \
  X(zip_source_file_create)     \
  X(zip_source_free)            \
  X(zip_stat_index)             \
  X(zip_strerror)

struct Libzip {
  bool isLoaded = false;
#define NIB_LIBZIP_POINTER(name) decltype(&::name) name = nullptr;  // NOLINT(bugprone-macro-parentheses)
  NIB_LIBZIP_FUNCTIONS(NIB_LIBZIP_POINTER)
#undef NIB_LIBZIP_POINTER
};

constinit Libzip libzip;

Status loadLibzip() {
  if (libzip.isLoaded) {
    return {};
  }
  void* library = dlopen(NIB_LIBZIP_SONAME, RTLD_LAZY | RTLD_LOCAL);
  const auto bind = [library]<typename Function>(Function*& pointer, const char* name) {
    pointer = reinterpret_cast<Function*>(dlsym(library, name));
    return pointer != nullptr;
  };
#define NIB_LIBZIP_BIND(name) &&bind(libzip.name, #name)
  libzip.isLoaded = library != nullptr NIB_LIBZIP_FUNCTIONS(NIB_LIBZIP_BIND);
#undef NIB_LIBZIP_BIND
  if (!libzip.isLoaded) {
    return Error{ErrorKind::kIoError, concatenate("reading jars needs libzip: ", dlerror())};
  }
  return {};
}

#undef NIB_LIBZIP_FUNCTIONS

// APPNOTE.TXT 4.3.14 to 4.3.16
constexpr std::string_view kEndSignature = "PK\5\6";
constexpr std::string_view kZip64EndSignature = "PK\6\6";
constexpr size_t kEndSize = 22;
constexpr size_t kZip64EndAndLocatorSize = 56 + 20;
constexpr size_t kLongestZipTail = kZip64EndAndLocatorSize + kEndSize + UINT16_MAX;

uint64_t littleEndianAt(std::string_view bytes, size_t offset, size_t size) {
  uint64_t value = 0;
  for (; size > 0; --size) {
    value = value << 8 | static_cast<uint8_t>(bytes[offset + size - 1]);
  }
  return value;
}

// How many bytes were put in front of the archive after it was made, which libzip does not allow for. It is
// the distance from where the last record says that the central directory ends to where it does end.
uint64_t prefixSize(std::string_view tail, uint64_t fileSize) {
  const size_t end =
      tail.size() < kEndSize ? std::string_view::npos : tail.rfind(kEndSignature, tail.size() - kEndSize);
  if (end == std::string_view::npos) {
    return 0;
  }
  size_t actual = end;
  uint64_t recorded = littleEndianAt(tail, end + 12, 4) + littleEndianAt(tail, end + 16, 4);
  if (end >= kZip64EndAndLocatorSize &&
      tail.substr(end - kZip64EndAndLocatorSize).starts_with(kZip64EndSignature)) {
    actual = end - kZip64EndAndLocatorSize;
    recorded = littleEndianAt(tail, actual + 40, 8) + littleEndianAt(tail, actual + 48, 8);
  }
  const uint64_t position = fileSize - tail.size() + actual;
  return position > recorded ? position - recorded : 0;
}

Result<uint64_t> prefixSizeOfFile(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) {
    return Error{errno == ENOENT || errno == ENOTDIR ? ErrorKind::kNotFound : ErrorKind::kIoError,
                 concatenate(path, ": ", std::strerror(errno))};
  }
  struct stat status {};
  const bool isFile = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  std::string tail(std::min<size_t>(status.st_size, kLongestZipTail), '\0');
  const auto tailSize = static_cast<ssize_t>(tail.size());
  const bool wasRead =
      isFile && pread(descriptor, tail.data(), tail.size(), status.st_size - tailSize) == tailSize;
  close(descriptor);
  if (!wasRead) {
    return Error{ErrorKind::kIoError, concatenate(path, " is not a readable file")};
  }
  return prefixSize(tail, status.st_size);
}

template <typename MakeSource>
Result<zip*> openArchive(const std::string& name, MakeSource makeSource) {
  RETURN_IF_ERROR(loadLibzip());
  zip_error_t problem;
  libzip.zip_error_init(&problem);
  zip_source_t* source = makeSource(&problem);
  zip* archive = source == nullptr ? nullptr : libzip.zip_open_from_source(source, ZIP_RDONLY, &problem);
  if (archive != nullptr) {
    return archive;
  }
  Error error{ErrorKind::kIoError, concatenate(name, ": ", libzip.zip_error_strerror(&problem))};
  libzip.zip_source_free(source);
  libzip.zip_error_fini(&problem);
  return error;
}

// The declared size is only a claim: memory grows with what is really there, and never beyond the claim.
Result<std::vector<uint8_t>> readEntry(zip_file_t* file, size_t declaredSize) {
  constexpr size_t kFirstPortion = 64 << 10;
  std::vector<uint8_t> bytes;
  size_t filled = 0;
  while (filled <= declaredSize) {
    if (filled == bytes.size()) {
      bytes.resize(std::min(declaredSize + 1, std::max(kFirstPortion, 2 * filled)));
    }
    const zip_int64_t count = libzip.zip_fread(file, &bytes[filled], bytes.size() - filled);
    if (count < 0) {
      return Error{ErrorKind::kIoError, libzip.zip_file_strerror(file)};
    }
    if (count == 0) {
      break;
    }
    filled += count;
  }
  if (filled != declaredSize) {
    return Error{ErrorKind::kIoError, "its size is not the declared one"};
  }
  bytes.resize(filled);
  return bytes;
}

}  // namespace

void Jar::Closer::operator()(zip* archive) const { libzip.zip_discard(archive); }

Result<Jar> Jar::open(const std::string& path) {
  const Result<uint64_t> prefix = prefixSizeOfFile(path);
  RETURN_IF_ERROR(prefix);
  const Result<zip*> archive = openArchive(path, [&](zip_error_t* problem) {
    return libzip.zip_source_file_create(path.c_str(), *prefix, -1, problem);
  });
  RETURN_IF_ERROR(archive);
  return Jar(*archive, path);
}

Result<Jar> Jar::fromMemory(Bytes bytes, const std::string& name) {
  const Bytes proper = bytes.subspan(prefixSize(asText(bytes), bytes.size()));
  const Result<zip*> archive = openArchive(name, [&](zip_error_t* problem) {
    return libzip.zip_source_buffer_create(proper.data(), proper.size(), 0, problem);
  });
  RETURN_IF_ERROR(archive);
  return Jar(*archive, name);
}

Result<std::vector<uint8_t>> Jar::read(std::string_view entry) const {
  const auto failure = [&](ErrorKind kind, std::string_view reason) {
    return Error{kind, concatenate(entry, " in ", name_, ": ", reason)};
  };
  // Java takes the names in a jar for UTF-8 whatever their flags say, which the raw lookup matches.
  const std::string name(entry);
  zip_int64_t index = libzip.zip_name_locate(archive_.get(), name.c_str(), 0);
  if (index < 0 && !isAscii(name)) {
    index = libzip.zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_ENC_RAW);
  }
  if (index < 0 || name.find('\0') != std::string::npos) {
    return failure(ErrorKind::kNotFound, "no such entry");
  }
  zip_stat_t status{};
  if (libzip.zip_stat_index(archive_.get(), index, 0, &status) == 0 && status.size > kLargestEntry) {
    return failure(ErrorKind::kIoError,
                   concatenate("it is larger than the limit of ", kLargestEntry >> 20, " MiB"));
  }
  zip_file_t* file = libzip.zip_fopen_index(archive_.get(), index, 0);
  if (file == nullptr) {
    return failure(ErrorKind::kIoError, libzip.zip_strerror(archive_.get()));
  }
  Result<std::vector<uint8_t>> bytes = readEntry(file, status.size);
  libzip.zip_fclose(file);
  if (!bytes) {
    return failure(ErrorKind::kIoError, bytes.error().message);
  }
  return bytes;
}

size_t Jar::entryCount() const { return libzip.zip_get_num_entries(archive_.get(), 0); }

std::string_view Jar::entryName(size_t index) const {
  const char* name = libzip.zip_get_name(archive_.get(), index, ZIP_FL_ENC_RAW);
  return name == nullptr ? "" : name;
}

}  // namespace nib::classfile
