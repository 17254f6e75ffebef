#include "vm/io/java_values.h"

#include <algorithm>
#include <cstring>

#include "vm/runtime/call.h"
#include "vm/runtime/strings.h"

namespace nib::io {
namespace {

constinit KnownClass intArrayClass{"[I"};
constinit StaticField<Ref> systemProperties{"java/lang/System", "props"};
constinit KnownMethod getProperty{"java/util/Properties", "getProperty",
                                  "(Ljava/lang/String;Ljava/lang/String;)Ljava/lang/String;"};
constinit KnownMethod encodeString{"java/lang/String", "getBytes", "(Ljava/lang/String;)[B"};
constinit KnownMethod decodeString{"java/lang/String", "<init>", "([BLjava/lang/String;)V"};

template <class Range>
bool isAscii(const Range& bytes) {
  return std::ranges::all_of(bytes, [](uint8_t byte) { return byte < 0x80; });
}

Result<Ref> platformEncoding() { return systemProperty("sun.jnu.encoding", "UTF-8"); }

}  // namespace

constinit InstanceField<int32_t> descriptorNumber{"java/io/FileDescriptor", "fd"};

Result<Ref> newBytes(std::string_view bytes) {
  const Ref array = TRY(heap::newArray(known::byteArrayClass, static_cast<int32_t>(bytes.size())));
  std::ranges::copy(bytes, array.elements<char>().begin());
  return array;
}

Result<Ref> newInts(std::span<const int32_t> values) {
  const Ref array = TRY(heap::newArray(intArrayClass, static_cast<int32_t>(values.size())));
  std::ranges::copy(values, array.elements<int32_t>().begin());
  return array;
}

std::string bytesOf(Ref array) { return {array.elements<char>().data(), array.elements<char>().size()}; }

Status checkRange(Ref array, int32_t offset, int32_t length) {
  if (!array) {
    return raise(errors::kNullPointer);
  }
  if (offset < 0 || length < 0 || array.length() - offset < length) {
    return raise(errors::kIndexOutOfBounds);
  }
  return {};
}

Result<std::string> toPlatform(Ref string) {
  if (!string) {
    return raise(errors::kNullPointer);
  }
  if (const StringView view(string); view.isLatin1() && isAscii(view.bytes())) {
    return std::string(view.bytes().begin(), view.bytes().end());
  }
  const Handle text = string;
  const Ref encoding = TRY(platformEncoding());
  return bytesOf(TRY(call<Ref>(encodeString, text, encoding)));
}

Result<Ref> fromPlatform(std::string_view text) {
  if (isAscii(text)) {
    return newString(text);
  }
  const Handle bytes = TRY(newBytes(text));
  const Ref encoding = TRY(platformEncoding());
  return construct(decodeString, bytes, encoding);
}

Result<Ref> systemProperty(const char* name, const char* fallback) {
  const Handle key = TRY(newString(name));
  const Ref otherwise = TRY(newString(fallback));
  const Ref properties = systemProperties.get();
  return properties ? call<Ref>(getProperty, properties, key, otherwise) : otherwise;
}

Thrown raiseErrno(ErrorType type, int error) { return raise(type, "{}", std::strerror(error)); }

}  // namespace nib::io
