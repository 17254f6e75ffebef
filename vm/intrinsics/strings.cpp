// java.lang.String: comparing, searching and slicing. A string is UTF-16 only if it has to be, so two strings
// with different coders are never equal.
#include "vm/intrinsics/text.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

constexpr int32_t kNotFound = -1;

int32_t stringLength(Ref self) { return static_cast<int32_t>(Text(self).length()); }

std::optional<char16_t> stringCharAt(Ref self, int32_t index) {
  const Text text(self);
  return static_cast<uint32_t>(index) < text.length() ? std::optional(text[index]) : std::nullopt;
}

bool stringEquals(Ref self, Ref other) {
  return self == other || (other && other.klass() == self.klass() && haveEqualText(self, other));
}

// The first position at which the texts differ after `fold`, or the shorter one's length.
template <class Fold>
size_t firstDifference(Text first, Text second, Fold fold) {
  return first.visit([&](auto left) {
    return second.visit([&](auto right) {
      const auto same = [&](char16_t one, char16_t other) { return fold(one) == fold(other); };
      return static_cast<size_t>(std::ranges::mismatch(left, right, same).in1 - left.begin());
    });
  });
}

std::optional<int32_t> stringCompareTo(Ref self, Ref other) {
  if (!other) {
    return {};
  }
  const Text first(self);
  const Text second(other);
  const size_t position = firstDifference(first, second, std::identity());
  return position < std::min(first.length(), second.length())
             ? first[position] - second[position]
             : static_cast<int32_t>(first.length() - second.length());
}

// Whether `part` occurs at `start`, which may be any number.
bool occursAt(Text text, int64_t start, Text part) {
  return isWithin(start, part.length(), text.length()) &&
         firstDifference(text.part(start, part.length()), part, std::identity()) == part.length();
}

std::optional<bool> stringStartsWithAt(Ref self, Ref prefix, int32_t start) {
  return prefix ? std::optional(occursAt(Text(self), start, Text(prefix))) : std::nullopt;
}

std::optional<bool> stringStartsWith(Ref self, Ref prefix) { return stringStartsWithAt(self, prefix, 0); }

std::optional<bool> stringEndsWith(Ref self, Ref suffix) {
  return suffix ? stringStartsWithAt(self, suffix, stringLength(self) - stringLength(suffix)) : std::nullopt;
}

std::optional<bool> stringRegionMatches(Ref self, int32_t start, Ref other, int32_t otherStart,
                                        int32_t length) {
  if (!other || !isWithin(otherStart, length, Text(other).length())) {
    return {};
  }
  return occursAt(Text(self), start, Text(other).part(otherStart, length));
}

char16_t asciiLowerCase(char16_t character) {
  return character >= 'A' && character <= 'Z' ? character + ('a' - 'A') : character;
}

// A difference that involves more than ASCII is for the library to judge.
std::optional<bool> stringEqualsIgnoreCase(Ref self, Ref other) {
  if (!other || stringLength(self) != stringLength(other)) {
    return false;
  }
  const Text first(self);
  const Text second(other);
  const size_t position = firstDifference(first, second, asciiLowerCase);
  if (position == first.length()) {
    return true;
  }
  return (first[position] | second[position]) <= kLastAscii ? std::optional(false) : std::nullopt;
}

std::optional<int32_t> indexOfCharacterFrom(Ref self, int32_t codePoint, int32_t start) {
  const Text text(self);
  const auto from = static_cast<size_t>(std::max(start, 0));
  if (codePoint != static_cast<char16_t>(codePoint)) {
    return {};
  }
  if (!text.isLatin1()) {
    return static_cast<int32_t>(text.asUtf16View().find(static_cast<char16_t>(codePoint), from));
  }
  return codePoint > kLastLatin1
             ? kNotFound
             : static_cast<int32_t>(text.asLatin1View().find(static_cast<char>(codePoint), from));
}

std::optional<int32_t> indexOfCharacter(Ref self, int32_t codePoint) {
  return indexOfCharacterFrom(self, codePoint, 0);
}

std::optional<int32_t> lastIndexOfCharacterFrom(Ref self, int32_t codePoint, int32_t start) {
  const Text text(self);
  if (codePoint != static_cast<char16_t>(codePoint)) {
    return {};
  }
  int32_t position = std::min(start, static_cast<int32_t>(text.length()) - 1);
  while (position >= 0 && text[position] != codePoint) {
    --position;
  }
  return std::max(position, kNotFound);
}

std::optional<int32_t> lastIndexOfCharacter(Ref self, int32_t codePoint) {
  return lastIndexOfCharacterFrom(self, codePoint, INT32_MAX);
}

int32_t findText(Text text, Text part, int32_t start) {
  const size_t from = std::min<size_t>(std::max(start, 0), text.length());
  if (text.isLatin1()) {
    return part.isLatin1() ? static_cast<int32_t>(text.asLatin1View().find(part.asLatin1View(), from))
                           : kNotFound;
  }
  return part.visit([&](auto characters) {
    const std::span<const char16_t> whole = text.utf16();
    const auto found = std::search(whole.begin() + static_cast<ptrdiff_t>(from), whole.end(),
                                   characters.begin(), characters.end());
    return found != whole.end() || characters.empty() ? static_cast<int32_t>(found - whole.begin())
                                                      : kNotFound;
  });
}

std::optional<int32_t> indexOfStringFrom(Ref self, Ref part, int32_t start) {
  return part ? std::optional(findText(Text(self), Text(part), start)) : std::nullopt;
}

std::optional<int32_t> indexOfString(Ref self, Ref part) { return indexOfStringFrom(self, part, 0); }

std::optional<int32_t> lastIndexOfStringFrom(Ref self, Ref part, int32_t start) {
  if (!part || start < 0 || !Text(self).isLatin1() || !Text(part).isLatin1()) {
    return {};
  }
  return static_cast<int32_t>(Text(self).asLatin1View().rfind(Text(part).asLatin1View(), start));
}

std::optional<bool> stringContains(Ref self, Ref part) {
  return part && part.klass() == self.klass() ? std::optional(findText(Text(self), Text(part), 0) >= 0)
                                              : std::nullopt;
}

// Whether an empty result is a new object or the literal differs between updates of the library.
std::optional<Ref> substring(Ref self, int32_t begin, int32_t end) {
  const Text text(self);
  if (begin >= end || !isWithin(begin, int64_t{end} - begin, text.length())) {
    return {};
  }
  const auto length = static_cast<uint32_t>(end - begin);
  return length == text.length() ? self : ifAllocated(tryCopyString(text.part(begin, length)));
}

std::optional<Ref> substringToEnd(Ref self, int32_t begin) {
  return substring(self, begin, stringLength(self));
}

std::optional<Ref> stringTrim(Ref self) {
  const Text text(self);
  int32_t begin = 0;
  int32_t end = stringLength(self);
  while (begin < end && text[begin] <= ' ') {
    ++begin;
  }
  while (begin < end && text[end - 1] <= ' ') {
    --end;
  }
  return substring(self, begin, end);
}

// A copy of a Latin-1 string with each character changed, or the string itself if none would be.
template <class Change>
std::optional<Ref> changedLatin1(Ref string, Change change) {
  const std::span<const uint8_t> bytes = Text(string).bytes();
  if (std::ranges::all_of(bytes, [&](uint8_t byte) { return change(byte) == byte; })) {
    return string;
  }
  const Ref changed = tryAllocateString(bytes.size(), true);
  if (changed) {
    std::ranges::transform(bytes, string_fields::value.get(changed).elements<uint8_t>().begin(), change);
  }
  return ifAllocated(changed);
}

std::optional<Ref> replaceCharacter(Ref self, char16_t from, char16_t to) {
  if (!Text(self).isLatin1() || to > kLastLatin1) {
    return {};
  }
  return changedLatin1(self, [=](uint8_t byte) -> uint8_t { return byte == from ? to : byte; });
}

constinit InstanceField<Ref> baseOfLocale{"java/util/Locale", "baseLocale"};
constinit InstanceField<Ref> languageOfBase{"sun/util/locale/BaseLocale", "language"};

// Turkish, Azerbaijani and Lithuanian have rules of their own for the letter I.
template <char kFirst, char kChangedFirst>
std::optional<Ref> changeAsciiCase(Ref self, Ref locale) {
  const Text text(self);
  if (!locale || !text.isLatin1() || !isAscii(text.bytes())) {
    return {};
  }
  const std::string_view language = Text(languageOfBase.get(baseOfLocale.get(locale))).asLatin1View();
  if (language == "tr" || language == "az" || language == "lt") {
    return {};
  }
  return changedLatin1(self, [](uint8_t byte) -> uint8_t {
    return byte >= kFirst && byte <= kFirst + ('z' - 'a') ? byte + (kChangedFirst - kFirst) : byte;
  });
}

std::optional<Ref> concatenateTwo(Ref first, Ref second) {
  const auto isString = [](Ref object) { return object && object.klass() == known::stringClass; };
  if (!isString(first) || !isString(second)) {
    return {};
  }
  const Text left(first);
  const Text right(second);
  const Ref joined =
      tryAllocateString(size_t{left.length()} + right.length(), left.isLatin1() && right.isLatin1());
  if (joined) {
    TextWriter writer(joined);
    writer.add(left);
    writer.add(right);
  }
  return ifAllocated(joined);
}

NIB_NATIVES(stringIntrinsics, "java/lang/String", intrinsic<stringLength>("length"),
            intrinsic<stringCharAt>("charAt"), intrinsic<stringEquals>("equals"),
            intrinsic<hashOfString>("hashCode"),
            intrinsic<stringCompareTo>("compareTo", "(Ljava/lang/String;)I"),
            intrinsic<stringEqualsIgnoreCase>("equalsIgnoreCase"),
            intrinsic<stringStartsWith>("startsWith", "(Ljava/lang/String;)Z"),
            intrinsic<stringStartsWithAt>("startsWith", "(Ljava/lang/String;I)Z"),
            intrinsic<stringEndsWith>("endsWith"),
            intrinsic<stringRegionMatches>("regionMatches", "(ILjava/lang/String;II)Z"),
            intrinsic<indexOfCharacter>("indexOf", "(I)I"),
            intrinsic<indexOfCharacterFrom>("indexOf", "(II)I"),
            intrinsic<lastIndexOfCharacter>("lastIndexOf", "(I)I"),
            intrinsic<lastIndexOfCharacterFrom>("lastIndexOf", "(II)I"),
            intrinsic<indexOfString>("indexOf", "(Ljava/lang/String;)I"),
            intrinsic<indexOfStringFrom>("indexOf", "(Ljava/lang/String;I)I"),
            intrinsic<lastIndexOfStringFrom>("lastIndexOf", "(Ljava/lang/String;I)I"),
            intrinsic<stringContains>("contains"),
            intrinsic<substring>("substring", "(II)Ljava/lang/String;"),
            intrinsic<substringToEnd>("substring", "(I)Ljava/lang/String;"), intrinsic<stringTrim>("trim"),
            intrinsic<replaceCharacter>("replace", "(CC)Ljava/lang/String;"),
            intrinsic<changeAsciiCase<'A', 'a'>>("toLowerCase", "(Ljava/util/Locale;)Ljava/lang/String;"),
            intrinsic<changeAsciiCase<'a', 'A'>>("toUpperCase", "(Ljava/util/Locale;)Ljava/lang/String;"));

NIB_NATIVES(concatenationIntrinsics, "java/lang/StringConcatHelper",
            intrinsic<concatenateTwo>("simpleConcat"));

}  // namespace
}  // namespace nib
