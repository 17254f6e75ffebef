// StringBuilder, and what StringBuffer's synchronized methods call in their common superclass.
#include "vm/intrinsics/observation.h"
#include "vm/intrinsics/text.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

constexpr const char* kAbstractBuilder = "java/lang/AbstractStringBuilder";
constinit InstanceField<Ref> valueOfBuilder{kAbstractBuilder, "value"};
constinit InstanceField<int8_t> coderOfBuilder{kAbstractBuilder, "coder"};
constinit InstanceField<int32_t> countOfBuilder{kAbstractBuilder, "count"};

constexpr size_t kInitialCapacity = 16;

// Grows the capacity as ensureCapacity is specified to: to twice the old plus two, if that is enough.
[[gnu::noinline]] Ref growBuilder(Ref builder, size_t needed) {
  const int8_t coder = coderOfBuilder.get(builder);
  const Text old(valueOfBuilder.get(builder), coder);
  const Ref bytes =
      tryNewArray(known::byteArrayClass, std::max(needed, size_t{old.length()} * 2 + 2) << coder);
  if (bytes) {
    TextWriter(bytes, coder, 0).add(old);
    valueOfBuilder.set(builder, bytes);
  }
  return bytes;
}

// pour(sink) gives the addition to a TextMeasure and then to a TextWriter. A change of encoding is declined.
template <class Pour>
[[gnu::always_inline]] inline std::optional<Ref> appendTo(Ref builder, Pour pour) {
  TextMeasure measure;
  pour(measure);
  const int8_t coder = coderOfBuilder.get(builder);
  const size_t count = static_cast<uint32_t>(countOfBuilder.get(builder));
  if (sharedStateIsObserved || (coder == kLatin1 && !measure.isLatin1)) [[unlikely]] {
    return {};
  }
  Ref bytes = valueOfBuilder.get(builder);
  if (count + measure.length > Text(bytes, coder).length()) [[unlikely]] {
    bytes = growBuilder(builder, count + measure.length);
    if (!bytes) {
      return {};
    }
  }
  countOfBuilder.set(builder, static_cast<int32_t>(count + measure.length));
  TextWriter writer(bytes, coder, count);
  pour(writer);
  return builder;
}

std::optional<Ref> appendString(Ref self, Ref string) {
  return appendTo(self, [text = textOrNull(string)](auto& sink) { sink.add(text); });
}

std::optional<Ref> appendIfString(Ref self, Ref object) {
  return object && object.klass() == known::stringClass ? appendString(self, object) : std::nullopt;
}

std::optional<Ref> appendPartIfString(Ref self, Ref object, int32_t begin, int32_t end) {
  if (!object || object.klass() != known::stringClass ||
      !isWithin(begin, int64_t{end} - begin, Text(object).length())) {
    return {};
  }
  return appendTo(self, [text = Text(object).part(begin, end - begin)](auto& sink) { sink.add(text); });
}

std::optional<Ref> appendCharacter(Ref self, char16_t character) {
  return appendTo(self, [character](auto& sink) { sink.addCharacter(character); });
}

template <class T>
std::optional<Ref> appendNumber(Ref self, T number) {
  return appendTo(self, [number](auto& sink) { sink.addNumber(number); });
}

// The caller has made room.
Handled appendCharacterArray(Ref self, Ref characters, int32_t begin, int32_t end) {
  const int8_t coder = coderOfBuilder.get(self);
  const int32_t count = countOfBuilder.get(self);
  const Ref bytes = valueOfBuilder.get(self);
  const auto slice = sliceOf<const char16_t>(characters, begin, int64_t{end} - begin);
  if (sharedStateIsObserved || !slice || !isWithin(count, end - begin, Text(bytes, coder).length()) ||
      (coder == kLatin1 && !fitsLatin1(*slice))) {
    return Handled::kNo;
  }
  TextWriter(bytes, coder, count).add(Text(*slice));
  countOfBuilder.set(self, count + (end - begin));
  return Handled::kYes;
}

// A race in the bytecode of other methods can leave the count beyond the array.
std::optional<Text> contentsOf(Ref builder) {
  const Text whole(valueOfBuilder.get(builder), coderOfBuilder.get(builder));
  const auto count = static_cast<uint32_t>(countOfBuilder.get(builder));
  return !sharedStateIsObserved && count <= whole.length() ? std::optional(whole.part(0, count))
                                                           : std::nullopt;
}

std::optional<Ref> builderToString(Ref self) {
  const std::optional<Text> text = contentsOf(self);
  return text && text->length() != 0 ? ifAllocated(tryCopyString(*text)) : std::nullopt;
}

std::optional<char16_t> builderCharAt(Ref self, int32_t index) {
  const std::optional<Text> text = contentsOf(self);
  return text && static_cast<uint32_t>(index) < text->length() ? std::optional((*text)[index]) : std::nullopt;
}

Handled initializeBuilder(Ref self) {
  const Ref bytes = tryNewArray(known::byteArrayClass, kInitialCapacity);
  valueOfBuilder.set(self, bytes);
  return Handled{static_cast<bool>(bytes)};
}

NIB_NATIVES(stringBuilderIntrinsics, "java/lang/StringBuilder",
            intrinsic<appendString>("append", "(Ljava/lang/String;)Ljava/lang/StringBuilder;"),
            intrinsic<appendIfString>("append", "(Ljava/lang/CharSequence;)Ljava/lang/StringBuilder;"),
            intrinsic<appendPartIfString>("append", "(Ljava/lang/CharSequence;II)Ljava/lang/StringBuilder;"),
            intrinsic<appendCharacter>("append", "(C)Ljava/lang/StringBuilder;"),
            intrinsic<appendNumber<int32_t>>("append", "(I)Ljava/lang/StringBuilder;"),
            intrinsic<appendNumber<int64_t>>("append", "(J)Ljava/lang/StringBuilder;"),

            intrinsic<appendIfString>("append", "(Ljava/lang/Object;)Ljava/lang/StringBuilder;"),
            intrinsic<builderToString>("toString"), intrinsic<builderCharAt>("charAt"),
            intrinsic<initializeBuilder>("<init>", "()V"));

// The other appends call the subclass's, which in StringBuffer enters the monitor again.
NIB_NATIVES(abstractBuilderIntrinsics, kAbstractBuilder,
            intrinsic<appendString>("append", "(Ljava/lang/String;)Ljava/lang/AbstractStringBuilder;"),
            intrinsic<appendCharacter>("append", "(C)Ljava/lang/AbstractStringBuilder;"),
            intrinsic<appendNumber<int32_t>>("append", "(I)Ljava/lang/AbstractStringBuilder;"),
            intrinsic<appendNumber<int64_t>>("append", "(J)Ljava/lang/AbstractStringBuilder;"),
            intrinsic<appendCharacterArray>("appendChars", "([CII)V"), intrinsic<builderCharAt>("charAt"));

}  // namespace
}  // namespace nib
