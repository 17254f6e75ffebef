// The whole groups of java.util.Base64 (RFC 4648). Padding, line breaks and errors are the library's.
#include <array>
#include <string_view>

#include "vm/intrinsics/array_views.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

constexpr int32_t kGroupBytes = 3;
constexpr int32_t kGroupLetters = 4;
constexpr int kLetterBits = 6;

// By whether the text is for a URL.
constexpr std::array<std::string_view, 2> kAlphabets{
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"};

constexpr auto kLetterValues = [] {
  std::array<std::array<int8_t, 256>, kAlphabets.size()> values{};
  for (size_t alphabet = 0; alphabet < values.size(); ++alphabet) {
    for (size_t byte = 0; byte < values[alphabet].size(); ++byte) {
      values[alphabet][byte] = static_cast<int8_t>(kAlphabets[alphabet].find(static_cast<char>(byte)));
    }
  }
  return values;
}();

Handled encodeGroups(Ref /*self*/, Ref source, int32_t begin, int32_t end, Ref target, int32_t targetStart,
                     bool isUrl) {
  const int64_t groups = (int64_t{end} - begin + kGroupBytes - 1) / kGroupBytes;
  const auto bytes = sliceOf<const uint8_t>(source, begin, groups * kGroupBytes);
  const auto letters = sliceOf<char>(target, targetStart, groups * kGroupLetters);
  if (!bytes || !letters) {
    return Handled::kNo;
  }
  auto next = letters->begin();
  for (auto group = bytes->begin(); group != bytes->end(); group += kGroupBytes) {
    const uint32_t bits = group[0] << 16 | group[1] << 8 | group[2];
    for (int letter = kGroupLetters - 1; letter >= 0; --letter) {
      *next++ = kAlphabets[isUrl ? 1 : 0][(bits >> letter * kLetterBits) % (1 << kLetterBits)];
    }
  }
  return Handled::kYes;
}

// Stops at the first group with anything but letters in it, and returns the number of bytes written.
int32_t decodeGroups(Ref /*self*/, Ref source, int32_t begin, int32_t end, Ref target, int32_t targetStart,
                     bool isUrl) {
  int32_t written = 0;
  for (int32_t position = begin; end - position >= kGroupLetters; position += kGroupLetters) {
    const auto letters = sliceOf<const uint8_t>(source, position, kGroupLetters);
    const auto bytes = sliceOf<uint8_t>(target, int64_t{targetStart} + written, kGroupBytes);
    if (!letters || !bytes) {
      break;
    }
    int32_t bits = 0;
    for (const uint8_t letter : *letters) {
      bits = bits << kLetterBits | kLetterValues[isUrl ? 1 : 0][letter];
    }
    if (bits < 0) {
      break;
    }
    (*bytes)[0] = bits >> 16;
    (*bytes)[1] = bits >> 8;
    (*bytes)[2] = bits;
    written += kGroupBytes;
  }
  return written;
}

NIB_NATIVES(base64EncoderIntrinsics, "java/util/Base64$Encoder",
            intrinsic<encodeGroups>("encodeBlock", "([BII[BIZ)V"));
NIB_NATIVES(base64DecoderIntrinsics, "java/util/Base64$Decoder",
            intrinsic<decodeGroups>("decodeBlock", "([BII[BIZZ)I"));

}  // namespace
}  // namespace nib
