#include "vm/invoke/string_joining.h"

#include <algorithm>

#include "classfile/descriptors.h"
#include "classfile/modified_utf8.h"
#include "vm/classes/loader.h"
#include "vm/intrinsics/text.h"
#include "vm/runtime/exceptions.h"
#include "vm/support/metadata.h"

namespace nib {

// In the metadata arena. The native's first argument is its short address, and the values follow.
struct JoinRecipe {
  struct Step {
    char type;  // of the value; 'L' is a String
    Text textAfter;
  };

  Text firstText;
  std::span<Step> steps;
};

namespace {

constinit KnownMethod stringOfFloat{"java/lang/String", "valueOf", "(F)Ljava/lang/String;"};
constinit KnownMethod stringOfDouble{"java/lang/String", "valueOf", "(D)Ljava/lang/String;"};

Text lastingText(std::string_view modifiedUtf8) {
  const std::u16string characters = classfile::decodeModifiedUtf8(modifiedUtf8);
  if (!fitsLatin1(characters)) {
    return Text(metadata::copyOf(characters));
  }
  const std::span<uint8_t> bytes = metadata::makeArray<uint8_t>(characters.size());
  std::ranges::copy(characters, bytes.begin());
  return Text(bytes);
}

template <class Sink>
void pourParts(const Slot* arguments, Sink& sink) {
  const auto* recipe = fromShortAddress<const JoinRecipe>(arguments->as<int32_t>());
  const Slot* value = arguments + 1;
  sink.add(recipe->firstText);
  for (const JoinRecipe::Step& step : recipe->steps) {
    switch (step.type) {
      case 'L':
        sink.add(textOrNull(value->as<Ref>()));
        break;
      case 'Z':
        sink.add(textOf(value->as<bool>()));
        break;
      case 'C':
        sink.addCharacter(value->as<char16_t>());
        break;
      case 'J':
        sink.addNumber(value->as<int64_t>());
        ++value;
        break;
      default:
        sink.addNumber(value->as<int32_t>());
    }
    ++value;
    sink.add(step.textAfter);
  }
}

Slot fillString(Ref string, const Slot* arguments) {
  TextWriter writer(string);
  pourParts(arguments, writer);
  return Slot::of(string);
}

Result<Slot> tryJoin(Slot* arguments) {
  TextMeasure measure;
  pourParts(arguments, measure);
  const Ref string = tryAllocateString(measure.length, measure.isLatin1);
  return string ? Result<Slot>(fillString(string, arguments)) : Thrown{};
}

// The collector updates the arguments in place.
Result<Slot> join(Slot* arguments) {
  TextMeasure measure;
  pourParts(arguments, measure);
  if (measure.length > (measure.isLatin1 ? INT32_MAX : INT32_MAX / 2)) {
    return raise(errors::kOutOfMemory, "Overflow: String length out of range");
  }
  return fillString(TRY(allocateString(measure.length, measure.isLatin1)), arguments);
}

}  // namespace

JoinWriter::JoinWriter(ClassWriter& owner, MethodWriter& code, std::span<const std::string> texts)
    : owner_(owner),
      code_(code),
      recipe_(metadata::make<JoinRecipe>(lastingText(texts.front()),
                                         metadata::makeArray<JoinRecipe::Step>(texts.size() - 1))),
      signature_{{primitiveClass('I')}, known::stringClass} {
  for (size_t position = 1; position < texts.size(); ++position) {
    recipe_->steps[position - 1].textAfter = lastingText(texts[position]);
  }
  code.pushInt(static_cast<int32_t>(shortAddress(recipe_)));
}

void JoinWriter::add(Class* type, Method* stringifier) {
  const char basic = type->primitiveType;
  if (basic == 'F' || basic == 'D' || (basic == 'L' && type != known::stringClass)) {
    code_.invoke(basic == 'L' ? stringifier : basic == 'F' ? stringOfFloat : stringOfDouble);
    type = known::stringClass;
  }
  recipe_->steps[signature_.parameters.size() - 1].type = type->primitiveType;
  signature_.parameters.push_back(type);
}

void JoinWriter::finish() {
  MethodWriter& native = owner_.addMethod(classfile::kAccStatic | classfile::kAccNative, "join", signature_);
  native.setNatives({.native = join, .intrinsic = tryJoin});
  code_.invoke(native);
}

}  // namespace nib
