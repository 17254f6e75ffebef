// Strings for intrinsics: reading, measuring and writing them with no call that can collect.
#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <string_view>

#include "vm/intrinsics/array_views.h"
#include "vm/runtime/known.h"

namespace nib {

namespace string_fields {

inline constinit InstanceField<Ref> value{"java/lang/String", "value"};
inline constinit InstanceField<int8_t> coder{"java/lang/String", "coder"};
inline constinit InstanceField<int32_t> hash{"java/lang/String", "hash"};

}  // namespace string_fields

// The values of `coder`, which are also the log2 of a character's size.
inline constexpr int8_t kLatin1 = 0;
inline constexpr int8_t kUtf16 = 1;
inline constexpr char16_t kLastAscii = 0x7F;
inline constexpr char16_t kLastLatin1 = 0xFF;
inline constexpr int32_t kLargestRadix = 36;

// Characters in either of the library's encodings. A view of the heap must not live across an allocation.
class Text {
 public:
  Text() = default;
  explicit Text(std::string_view ascii) : data_(ascii.data()), length_(ascii.size()) {}
  explicit Text(std::span<const uint8_t> latin1) : data_(latin1.data()), length_(latin1.size()) {}
  explicit Text(std::span<const char16_t> utf16)
      : data_(utf16.data()), length_(utf16.size()), coder_(kUtf16) {}
  Text(Ref bytes, int8_t coder)
      : data_(bytes.elements<uint8_t>().data()), length_(bytes.length() >> coder), coder_(coder) {}
  explicit Text(Ref string) : Text(string_fields::value.get(string), string_fields::coder.get(string)) {}

  uint32_t length() const { return length_; }
  int8_t coder() const { return coder_; }
  bool isLatin1() const { return coder_ == kLatin1; }
  std::span<const uint8_t> bytes() const {
    return {static_cast<const uint8_t*>(data_), size_t{length_} << coder_};
  }
  std::span<const char16_t> utf16() const { return {static_cast<const char16_t*>(data_), length_}; }
  std::string_view asLatin1View() const { return {static_cast<const char*>(data_), length_}; }
  std::u16string_view asUtf16View() const { return {utf16().data(), length_}; }
  char16_t operator[](size_t index) const { return isLatin1() ? bytes()[index] : utf16()[index]; }

  Text part(uint32_t start, uint32_t length) const {
    Text part = *this;
    part.data_ = bytes().data() + (size_t{start} << coder_);
    part.length_ = length;
    return part;
  }

  // Calls use(span) with the characters in their own type.
  template <class Use>
  auto visit(Use use) const {
    return isLatin1() ? use(bytes()) : use(utf16());
  }

 private:
  const void* data_ = "";
  uint32_t length_ = 0;
  int8_t coder_ = kLatin1;
};

inline Text textOrNull(Ref string) { return string ? Text(string) : Text(std::string_view("null")); }
inline Text textOf(bool value) { return Text(std::string_view(value ? "true" : "false")); }

bool fitsLatin1(std::span<const char16_t> characters);
bool isAscii(std::span<const uint8_t> bytes);

inline bool haveEqualText(Ref firstString, Ref secondString) {
  const Text first(firstString);
  const Text second(secondString);
  return first.coder() == second.coder() && std::ranges::equal(first.bytes(), second.bytes());
}

// String.hashCode
int32_t computeHashOfString(Ref string);
inline int32_t hashOfString(Ref string) {
  const int32_t hash = string_fields::hash.get(string);
  return hash != 0 ? hash : computeHashOfString(string);
}

// With the minus sign.
uint32_t decimalLength(int64_t number);

// A String whose characters are yet to be written. The first gives null rather than collect.
Ref tryAllocateString(size_t length, bool isLatin1);
Result<Ref> allocateString(size_t length, bool isLatin1);

// A new String, compressed if it can be, or null.
Ref tryCopyString(Text text);

// The two passes that make a string from parts: the first measures, and the second writes.
struct TextMeasure {
  size_t length = 0;
  bool isLatin1 = true;

  void add(Text text) {
    length += text.length();
    isLatin1 &= text.isLatin1();
  }
  void addCharacter(char16_t character) {
    ++length;
    isLatin1 &= character <= kLastLatin1;
  }
  void addNumber(int64_t number) { length += decimalLength(number); }
};

// There must be room, and Latin-1 must be given only what fits it.
class TextWriter {
 public:
  TextWriter(Ref bytes, int8_t coder, size_t position)
      : next_(bytes.elements<uint8_t>().data() + (position << coder)), coder_(coder) {}
  explicit TextWriter(Ref string)
      : TextWriter(string_fields::value.get(string), string_fields::coder.get(string), 0) {}

  void add(Text text) {
    if (text.coder() != coder_) [[unlikely]] {
      addRecoded(text);
    } else if (text.length() != 0) {
      std::memcpy(next_, text.bytes().data(), text.bytes().size());
      next_ += text.bytes().size();
    }
  }
  void addCharacter(char16_t character) {
    if (coder_ == kLatin1) {
      *next_ = character;
    } else {
      *reinterpret_cast<char16_t*>(next_) = character;
    }
    next_ += 1 << coder_;
  }
  void addNumber(int64_t number);

 private:
  void addRecoded(Text text);

  uint8_t* next_;
  int8_t coder_;
};

}  // namespace nib
