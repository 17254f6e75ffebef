// Integer and Long: boxing, bit operations and decimal text.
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

constexpr int64_t kLeastCachedBox = -128;

template <class T>
struct Boxes {
  KnownClass wrapper;
  InstanceField<T> value;
  StaticField<Ref> cache;  // null until the bytecode has run once

  constexpr Boxes(const char* name, const char* cacheName)
      : wrapper(name), value(name, "value"), cache(cacheName, "cache") {}
};

constinit Boxes<int32_t> integerBoxes{"java/lang/Integer", "java/lang/Integer$IntegerCache"};
constinit Boxes<int64_t> longBoxes{"java/lang/Long", "java/lang/Long$LongCache"};

template <class T, Boxes<T>& kBoxes>
std::optional<Ref> boxInteger(T value) {
  const Ref cache = kBoxes.cache.get();
  if (!cache) {
    return {};
  }
  const uint64_t index = static_cast<uint64_t>(value) - kLeastCachedBox;
  if (index < static_cast<uint64_t>(cache.length())) {
    return cache.element(index);
  }
  const Ref box = heap::tryAllocate(shortAddress(kBoxes.wrapper.get()), kBoxes.wrapper->instanceSize);
  if (box) {
    kBoxes.value.set(box, value);
  }
  return ifAllocated(box);
}

#define NIB_INTEGER_INTRINSICS(T, type, Name)                                                               \
  intrinsic<countOnes<T>>("bitCount"), intrinsic<countLeadingZeros<T>>("numberOfLeadingZeros"),             \
      intrinsic<countTrailingZeros<T>>("numberOfTrailingZeros"), intrinsic<rotateLeft<T>>("rotateLeft"),    \
      intrinsic<rotateRight<T>>("rotateRight"), intrinsic<withBytesReversed<T>>("reverseBytes"),            \
      intrinsic<divideUnsigned<T>>("divideUnsigned"), intrinsic<remainderUnsigned<T>>("remainderUnsigned"), \
      intrinsic<decimalString<T>>("toString", "(" type ")Ljava/lang/String;"),                              \
      intrinsic<parseInteger<T>>("parse" Name, "(Ljava/lang/String;I)" type)

NIB_NATIVES(integerIntrinsics, "java/lang/Integer", NIB_INTEGER_INTRINSICS(int32_t, "I", "Int"),
            intrinsic<boxInteger<int32_t, integerBoxes>>("valueOf", "(I)Ljava/lang/Integer;"));
NIB_NATIVES(longIntrinsics, "java/lang/Long", NIB_INTEGER_INTRINSICS(int64_t, "J", "Long"),
            intrinsic<boxInteger<int64_t, longBoxes>>("valueOf", "(J)Ljava/lang/Long;"));

#undef NIB_INTEGER_INTRINSICS

}  // namespace
}  // namespace nib
