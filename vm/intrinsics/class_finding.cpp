// The loops over names that the library runs for each class that it finds in a jar or in the JDK's image.
// Names that are not ASCII are declined.
#include "vm/intrinsics/byte_buffers.h"
#include "vm/intrinsics/text.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

std::optional<std::string_view> asciiOf(Ref string) {
  if (!string || !Text(string).isLatin1() || !isAscii(Text(string).bytes())) {
    return {};
  }
  const std::string_view text = Text(string).asLatin1View();
  return text.find('\0') == std::string_view::npos ? std::optional(text) : std::nullopt;
}

// The image hashes names by FNV-1.
std::optional<int32_t> hashOfImageName(Ref string, int32_t seed) {
  constexpr uint32_t kFnvPrime = 0x01000193;
  const auto name = asciiOf(string);
  if (!name) {
    return {};
  }
  for (const char character : *name) {
    seed = static_cast<int32_t>(seed * kFnvPrime ^ character);
  }
  return seed;
}

// The image ends each of its strings with a zero.
std::optional<std::string_view> imageStringAt(Ref buffer, int32_t offset) {
  const std::span<const uint8_t> bytes = bytesOfBuffer(buffer);
  if (!isWithin(offset, 1, std::ssize(bytes))) {
    return {};
  }
  const auto start = bytes.begin() + offset;
  const auto end =
      std::find_if(start, bytes.end(), [](uint8_t byte) { return byte == 0 || byte > kLastAscii; });
  return end != bytes.end() && *end == 0 ? std::optional(classfile::asText({start, end})) : std::nullopt;
}

std::optional<Ref> readImageString(Ref buffer, int32_t offset) {
  const auto text = imageStringAt(buffer, offset);
  return text ? ifAllocated(tryCopyString(Text(*text))) : std::nullopt;
}

// The length of the image's string if `string` has it at `start`, or else -1.
std::optional<int32_t> matchImageString(Ref buffer, int32_t offset, Ref string, int32_t start) {
  const auto part = imageStringAt(buffer, offset);
  const auto whole = asciiOf(string);
  if (!part || !whole || !isWithin(start, 0, std::ssize(*whole))) {
    return {};
  }
  return whole->substr(start).starts_with(*part) ? static_cast<int32_t>(part->size()) : -1;
}

std::optional<int64_t> readImageNumber(int32_t length, Ref buffer, int32_t offset, int32_t limit) {
  const std::span<const uint8_t> bytes = bytesOfBuffer(buffer);
  if (!isWithin(offset, length, std::min<int64_t>(limit, std::ssize(bytes)))) {
    return {};
  }
  uint64_t number = 0;
  for (const uint8_t byte : bytes.subspan(offset, length)) {
    number = number << 8 | byte;
  }
  return static_cast<int64_t>(number);
}

std::optional<Ref> pathIfNormal(Ref string) {
  constexpr size_t kNowhere = std::string_view::npos;
  const auto path = asciiOf(string);
  const bool isNormal =
      path && !path->ends_with('/') && path->find('\\') == kNowhere && path->find("//") == kNowhere;
  return isNormal ? std::optional(string) : std::nullopt;
}

// A zip file's index hashes each name as if it were a directory's.
std::optional<int32_t> hashOfEntryName(Ref /*self*/, Ref bytes, int32_t start, int32_t length) {
  const auto name = sliceOf<const uint8_t>(bytes, start, length);
  if (!name || name->empty() || !isAscii(*name)) {
    return {};
  }
  const int32_t hash = polynomialHash(0, *name);
  return name->back() == '/' ? hash : polynomialHash(hash, classfile::asBytes("/"));
}

// -1 says that no character of the path needs an escape in a URL.
std::optional<int32_t> findNothingToEscape(Ref string) {
  const auto isSafe = [](char character) {
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
           (character >= '-' && character <= '9') || character == '$' || character == '_';
  };
  const auto path = asciiOf(string);
  return path && std::ranges::all_of(*path, isSafe) ? std::optional(-1) : std::nullopt;
}

NIB_NATIVES(imageStringIntrinsics, "jdk/internal/jimage/ImageStringsReader",
            intrinsic<hashOfImageName>("unmaskedHashCode", "(Ljava/lang/String;I)I"),
            intrinsic<readImageString>("stringFromByteBuffer", "(Ljava/nio/ByteBuffer;I)Ljava/lang/String;"),
            intrinsic<matchImageString>("stringFromByteBufferMatches",
                                        "(Ljava/nio/ByteBuffer;ILjava/lang/String;I)I"));
NIB_NATIVES(imageLocationIntrinsics, "jdk/internal/jimage/ImageLocation",
            intrinsic<readImageNumber>("readValue", "(ILjava/nio/ByteBuffer;II)J"));
NIB_NATIVES(imagePathIntrinsics, "jdk/internal/jrtfs/JrtPath",
            intrinsic<pathIfNormal>("normalize", "(Ljava/lang/String;)Ljava/lang/String;"));
NIB_NATIVES(zipNameIntrinsics, "java/util/zip/ZipCoder$UTF8ZipCoder",
            intrinsic<hashOfEntryName>("checkedHash", "([BII)I"));
NIB_NATIVES(urlPathIntrinsics, "sun/net/www/ParseUtil",
            intrinsic<findNothingToEscape>("firstEncodeIndex", "(Ljava/lang/String;)I"));

}  // namespace
}  // namespace nib
