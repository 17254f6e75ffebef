// Moving characters between strings, char arrays and byte arrays.
#include "vm/intrinsics/text.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

constinit KnownClass charArrayClass{"[C"};

// Copies while the characters are at most kLast, and says how many were.
template <class From, class To, char16_t kLast>
std::optional<int32_t> copyWhileFitting(Ref source, int32_t sourceStart, Ref target, int32_t targetStart,
                                        int32_t count) {
  const auto from = sliceOf<const From>(source, sourceStart, count);
  const auto to = sliceOf<To>(target, targetStart, count);
  if (!from || !to) {
    return {};
  }
  const auto end = std::ranges::find_if(*from, [](char16_t character) { return character > kLast; });
  std::copy(from->begin(), end, to->begin());
  return static_cast<int32_t>(end - from->begin());
}

// The target is a char array, or a byte array that holds UTF-16.
Handled inflateLatin1(Ref source, int32_t sourceStart, Ref target, int32_t targetStart, int32_t count) {
  return Handled{
      copyWhileFitting<uint8_t, char16_t, kLastLatin1>(source, sourceStart, target, targetStart, count)
          .has_value()};
}

// What the library returns when a character does not fit differs between its updates.
std::optional<int32_t> compressUtf16(Ref source, int32_t sourceStart, Ref target, int32_t targetStart,
                                     int32_t count) {
  const auto from = sliceOf<const char16_t>(source, sourceStart, count);
  if (!from || !fitsLatin1(*from)) {
    return {};
  }
  return copyWhileFitting<char16_t, uint8_t, kLastLatin1>(source, sourceStart, target, targetStart, count);
}

std::optional<bool> hasNegatives(Ref bytes, int32_t start, int32_t count) {
  const auto slice = sliceOf<const uint8_t>(bytes, start, count);
  return slice ? std::optional(!isAscii(*slice)) : std::nullopt;
}

std::optional<char16_t> getUtf16Character(Ref bytes, int32_t index) {
  const auto slice = sliceOf<char16_t>(bytes, index, 1);
  return slice ? std::optional(slice->front()) : std::nullopt;
}

Handled putUtf16Character(Ref bytes, int32_t index, int32_t character) {
  const auto slice = sliceOf<char16_t>(bytes, index, 1);
  if (slice) {
    slice->front() = character;
  }
  return Handled{slice.has_value()};
}

Handled copyCharactersOut(Ref self, int32_t begin, int32_t end, Ref target, int32_t targetStart) {
  const Text text(self);
  const int64_t count = int64_t{end} - begin;
  if (!isWithin(begin, count, text.length()) || !sliceOf<char16_t>(target, targetStart, count)) {
    return Handled::kNo;
  }
  TextWriter(target, kUtf16, targetStart).add(text.part(begin, count));
  return Handled::kYes;
}

std::optional<Ref> toCharArray(Ref self) {
  const Text text(self);
  const Ref characters = tryNewArray(charArrayClass, text.length());
  if (characters) {
    TextWriter(characters, kUtf16, 0).add(text);
  }
  return ifAllocated(characters);
}

Handled initializeFromSlice(Ref self, Ref characters, int32_t start, int32_t count) {
  const auto slice = sliceOf<const char16_t>(characters, start, count);
  if (!slice) {
    return Handled::kNo;
  }
  const int8_t coder = fitsLatin1(*slice) ? kLatin1 : kUtf16;
  const Ref bytes = tryNewArray(known::byteArrayClass, slice->size() << coder);
  if (!bytes) {
    return Handled::kNo;
  }
  TextWriter(bytes, coder, 0).add(Text(*slice));
  string_fields::value.set(self, bytes);
  string_fields::coder.set(self, coder);
  return Handled::kYes;
}

Handled initializeFromCharacters(Ref self, Ref characters) {
  return characters ? initializeFromSlice(self, characters, 0, characters.length()) : Handled::kNo;
}

std::optional<Ref> stringOfCharacter(char16_t character) {
  return ifAllocated(tryCopyString(Text(std::span<const char16_t>(&character, 1))));
}

constexpr auto kDecodeAscii = copyWhileFitting<uint8_t, char16_t, kLastAscii>;
constexpr auto kEncodeAscii = copyWhileFitting<char16_t, uint8_t, kLastAscii>;
constexpr auto kEncodeLatin1 = copyWhileFitting<char16_t, uint8_t, kLastLatin1>;

NIB_NATIVES(stringCopyIntrinsics, "java/lang/String", intrinsic<copyCharactersOut>("getChars", "(II[CI)V"),
            intrinsic<toCharArray>("toCharArray"), intrinsic<initializeFromSlice>("<init>", "([CII)V"),
            intrinsic<initializeFromCharacters>("<init>", "([C)V"),
            intrinsic<stringOfCharacter>("valueOf", "(C)Ljava/lang/String;"),
            intrinsic<kDecodeAscii>("decodeASCII", "([BI[CII)I"));

NIB_NATIVES(latin1Intrinsics, "java/lang/StringLatin1", intrinsic<inflateLatin1>("inflate", "([BI[CII)V"),
            intrinsic<inflateLatin1>("inflate", "([BI[BII)V"));

NIB_NATIVES(utf16Intrinsics, "java/lang/StringUTF16", intrinsic<compressUtf16>("compress", "([CI[BII)I"),
            intrinsic<compressUtf16>("compress", "([BI[BII)I"), intrinsic<getUtf16Character>("getChar"),
            intrinsic<putUtf16Character>("putChar"));

NIB_NATIVES(codingIntrinsics, "java/lang/StringCoding", intrinsic<hasNegatives>("hasNegatives"),
            intrinsic<kEncodeLatin1>("implEncodeISOArray"), intrinsic<kEncodeAscii>("implEncodeAsciiArray"));

NIB_NATIVES(latin1EncoderIntrinsics, "sun/nio/cs/ISO_8859_1$Encoder",
            intrinsic<kEncodeLatin1>("implEncodeISOArray"));

}  // namespace
}  // namespace nib
