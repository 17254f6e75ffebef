// java.lang.Character for ASCII. Each function serves the method that takes a char and the one that takes a
// code point.
#include "vm/intrinsics/text.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

constexpr int32_t kCaseBit = 'a' - 'A';

constexpr bool isUpper(int32_t code) { return code >= 'A' && code <= 'Z'; }
constexpr bool isLower(int32_t code) { return code >= 'a' && code <= 'z'; }
constexpr bool isLetter(int32_t code) { return isLower(code | kCaseBit); }
constexpr bool isDigit(int32_t code) { return code >= '0' && code <= '9'; }
constexpr bool isLetterOrDigit(int32_t code) { return isLetter(code) || isDigit(code); }
constexpr bool isWhitespace(int32_t code) {
  return (code >= '\t' && code <= '\r') || (code >= 0x1C && code <= ' ');
}
constexpr bool isIdentifierStart(int32_t code) { return isLetter(code) || code == '_' || code == '$'; }
constexpr bool isIgnorable(int32_t code) { return (code < ' ' || code == kLastAscii) && !isWhitespace(code); }
constexpr bool isIdentifierPart(int32_t code) {
  return isIdentifierStart(code) || isDigit(code) || isIgnorable(code);
}
constexpr int32_t toLower(int32_t code) { return isUpper(code) ? code + kCaseBit : code; }
constexpr int32_t toUpper(int32_t code) { return isLower(code) ? code - kCaseBit : code; }

template <auto kFunction>
std::optional<int32_t> ifAscii(int32_t code) {
  return code >= 0 && code <= kLastAscii ? std::optional<int32_t>(kFunction(code)) : std::nullopt;
}

std::optional<int32_t> valueOfDigit(int32_t code, int32_t radix) {
  if (code < 0 || code > kLastAscii || radix < 2 || radix > kLargestRadix) {
    return {};
  }
  const int32_t value = isDigit(code) ? code - '0' : isLetter(code) ? toLower(code) - 'a' + 10 : radix;
  return value < radix ? value : -1;
}

NIB_NATIVES(characterIntrinsics, "java/lang/Character", intrinsic<ifAscii<isUpper>>("isUpperCase"),
            intrinsic<ifAscii<isLower>>("isLowerCase"), intrinsic<ifAscii<isLetter>>("isLetter"),
            intrinsic<ifAscii<isLetter>>("isAlphabetic"), intrinsic<ifAscii<isDigit>>("isDigit"),
            intrinsic<ifAscii<isLetterOrDigit>>("isLetterOrDigit"),
            intrinsic<ifAscii<isWhitespace>>("isWhitespace"),
            intrinsic<ifAscii<isIdentifierStart>>("isJavaIdentifierStart"),
            intrinsic<ifAscii<isIdentifierPart>>("isJavaIdentifierPart"),
            intrinsic<ifAscii<isIgnorable>>("isIdentifierIgnorable"),
            intrinsic<ifAscii<toLower>>("toLowerCase"), intrinsic<ifAscii<toUpper>>("toUpperCase"),
            intrinsic<valueOfDigit>("digit"));

}  // namespace
}  // namespace nib
