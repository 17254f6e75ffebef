// Integer and Long: bit operations and decimal text.
#include <bit>
#include <charconv>

#include "vm/intrinsics/text.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

template <class T>
using Bits = std::make_unsigned_t<T>;

template <class T>
int32_t countOnes(T value) {
  return std::popcount<Bits<T>>(value);
}

template <class T>
int32_t countLeadingZeros(T value) {
  return std::countl_zero<Bits<T>>(value);
}

template <class T>
int32_t countTrailingZeros(T value) {
  return std::countr_zero<Bits<T>>(value);
}

template <class T>
T rotateLeft(T value, int32_t distance) {
  return std::rotl<Bits<T>>(value, distance & (sizeof(T) * 8 - 1));
}

template <class T>
T rotateRight(T value, int32_t distance) {
  return std::rotr<Bits<T>>(value, distance & (sizeof(T) * 8 - 1));
}

template <class T>
std::optional<T> divideUnsigned(T dividend, T divisor) {
  return divisor == 0 ? std::nullopt
                      : std::optional<T>(static_cast<Bits<T>>(dividend) / static_cast<Bits<T>>(divisor));
}

template <class T>
std::optional<T> remainderUnsigned(T dividend, T divisor) {
  return divisor == 0 ? std::nullopt
                      : std::optional<T>(static_cast<Bits<T>>(dividend) % static_cast<Bits<T>>(divisor));
}

template <class T>
std::optional<Ref> decimalString(T value) {
  const Ref string = tryAllocateString(decimalLength(value), true);
  if (string) {
    TextWriter(string).addNumber(value);
  }
  return ifAllocated(string);
}

// A plus sign, digits of other scripts and every error are left to the library.
template <class T>
std::optional<T> parseInteger(Ref string, int32_t radix) {
  if (!string || !Text(string).isLatin1() || radix < 2 || radix > kLargestRadix) {
    return {};
  }
  const std::string_view digits = Text(string).asLatin1View();
  T value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, radix);
  return error == std::errc() && end == digits.end() ? std::optional(value) : std::nullopt;
}

#define NIB_INTEGER_INTRINSICS(T, type, Name)                                                               \
  intrinsic<countOnes<T>>("bitCount"), intrinsic<countLeadingZeros<T>>("numberOfLeadingZeros"),             \
      intrinsic<countTrailingZeros<T>>("numberOfTrailingZeros"), intrinsic<rotateLeft<T>>("rotateLeft"),    \
      intrinsic<rotateRight<T>>("rotateRight"), intrinsic<withBytesReversed<T>>("reverseBytes"),            \
      intrinsic<divideUnsigned<T>>("divideUnsigned"), intrinsic<remainderUnsigned<T>>("remainderUnsigned"), \
      intrinsic<decimalString<T>>("toString", "(" type ")Ljava/lang/String;"),                              \
      intrinsic<parseInteger<T>>("parse" Name, "(Ljava/lang/String;I)" type)

NIB_NATIVES(integerIntrinsics, "java/lang/Integer", NIB_INTEGER_INTRINSICS(int32_t, "I", "Int"));
NIB_NATIVES(longIntrinsics, "java/lang/Long", NIB_INTEGER_INTRINSICS(int64_t, "J", "Long"));

#undef NIB_INTEGER_INTRINSICS

}  // namespace
}  // namespace nib
