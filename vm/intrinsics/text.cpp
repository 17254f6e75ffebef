#include "vm/intrinsics/text.h"

#include <array>
#include <bit>
#include <charconv>

namespace nib {
namespace {

constexpr size_t kLongestDecimal = 20;

constinit InstanceField<bool> hashIsZeroOfString{"java/lang/String", "hashIsZero"};

constexpr auto kPowersOfTen = [] {
  std::array<uint64_t, kLongestDecimal> powers{1};
  for (size_t exponent = 1; exponent < powers.size(); ++exponent) {
    powers.at(exponent) = powers.at(exponent - 1) * 10;
  }
  return powers;
}();

// The empty string is always Latin-1.
int8_t coderFor(size_t length, bool isLatin1) { return isLatin1 || length == 0 ? kLatin1 : kUtf16; }

}  // namespace

bool fitsLatin1(std::span<const char16_t> characters) {
  char16_t allBits = 0;
  for (const char16_t character : characters) {
    allBits |= character;
  }
  return allBits <= kLastLatin1;
}

bool isAscii(std::span<const uint8_t> bytes) {
  uint8_t allBits = 0;
  for (const uint8_t byte : bytes) {
    allBits |= byte;
  }
  return allBits <= kLastAscii;
}

int32_t computeHashOfString(Ref string) {
  if (hashIsZeroOfString.get(string)) {
    return 0;
  }
  const int32_t hash = Text(string).visit([](auto characters) { return polynomialHash(0, characters); });
  string_fields::hash.set(string, hash);
  hashIsZeroOfString.set(string, hash == 0);
  return hash;
}

// 1233 / 4096 is just below log10(2), so the estimate from the bit width is right or one short.
uint32_t decimalLength(int64_t number) {
  const uint64_t magnitude = (number < 0 ? 0 - static_cast<uint64_t>(number) : number) | 1;
  const uint32_t estimate = std::bit_width(magnitude) * 1233 >> 12;
  return estimate + (magnitude >= kPowersOfTen[estimate] ? 1 : 0) + (number < 0 ? 1 : 0);
}

Ref tryAllocateString(size_t length, bool isLatin1) {
  const int8_t coder = coderFor(length, isLatin1);
  const size_t instanceSize = known::stringClass->instanceSize;
  // Both or neither, since an array left behind would count as an object that the program had allocated.
  if (length > INT32_MAX / 2 ||
      heap::nursery.top + heap::arraySize(length << coder, 0) + instanceSize > heap::nursery.limit) {
    return {};
  }
  const Ref bytes = heap::tryAllocateArray(shortAddress(known::byteArrayClass.get()), 0, length << coder);
  const Ref string = heap::tryAllocate(shortAddress(known::stringClass.get()), instanceSize);
  string_fields::value.set(string, bytes);
  string_fields::coder.set(string, coder);
  return string;
}

Result<Ref> allocateString(size_t length, bool isLatin1) {
  const int8_t coder = coderFor(length, isLatin1);
  const Handle bytes = TRY(heap::newArray(known::byteArrayClass, static_cast<int32_t>(length << coder)));
  const Ref string = TRY(heap::newInstance(known::stringClass));
  string_fields::value.set(string, bytes);
  string_fields::coder.set(string, coder);
  return string;
}

Ref tryCopyString(Text text) {
  const Ref string = tryAllocateString(text.length(), text.isLatin1() || fitsLatin1(text.utf16()));
  if (string) {
    TextWriter(string).add(text);
  }
  return string;
}

void TextWriter::addNumber(int64_t number) {
  if (coder_ == kLatin1) {
    char* start = reinterpret_cast<char*>(next_);
    next_ += std::to_chars(start, start + kLongestDecimal, number).ptr - start;
  } else {
    std::array<char, kLongestDecimal> digits{};
    addRecoded(
        Text(std::string_view(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr)));
  }
}

void TextWriter::addRecoded(Text text) {
  if (coder_ == kLatin1) {
    std::ranges::copy(text.utf16(), next_);
  } else {
    std::ranges::copy(text.bytes(), reinterpret_cast<char16_t*>(next_));
  }
  next_ += size_t{text.length()} << coder_;
}

}  // namespace nib
