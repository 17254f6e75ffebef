// String concatenation. Objects become strings through the same methods of the library as under
// StringConcatFactory, so an exception from toString has the same stack trace.
#include <algorithm>

#include "classfile/descriptors.h"
#include "vm/invoke/shortcuts.h"
#include "vm/invoke/string_joining.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

constexpr char kValueMark = '\1';
constexpr char kConstantMark = '\2';

constexpr const char* kConcatHelper = "java/lang/StringConcatHelper";
constinit KnownMethod stringOf{kConcatHelper, "stringOf", "(Ljava/lang/Object;)Ljava/lang/String;"};
constinit KnownMethod newStringOf{kConcatHelper, "newStringOf", "(Ljava/lang/Object;)Ljava/lang/String;"};
constinit KnownMethod simpleConcat{kConcatHelper, "simpleConcat",
                                   "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/String;"};
constinit KnownMethod stringOfBoolean{"java/lang/String", "valueOf", "(Z)Ljava/lang/String;"};

// The library has methods of their own for a lone value and for two objects. Returns the one that does the
// whole job, where using it or not would show.
Method* wholeJobMethod(const Signature& signature, std::span<const std::string> texts) {
  const auto& types = signature.parameters;
  const size_t parts = types.size() + texts.size() - std::ranges::count(texts, "");
  if (parts == 1 && types.size() == 1 && types.front()->primitiveType == 'Z') {
    return stringOfBoolean;  // Its results are interned.
  }
  const auto isString = [](const Class* type) { return type == known::stringClass; };
  const auto isLong = [](const std::string& text) { return text.size() > UINT16_MAX; };
  if (parts > 2 || std::ranges::any_of(types, &Class::isPrimitive) || std::ranges::all_of(types, isString) ||
      std::ranges::any_of(texts, isLong)) {
    return nullptr;
  }
  return parts == 1 ? newStringOf : simpleConcat;
}

Result<Method*> defineConcatenation(const DynamicSite& site, std::span<const std::string> texts) {
  const Signature& signature = site.signature;
  if (texts.size() != signature.parameters.size() + 1 || signature.result != known::stringClass ||
      classfile::parameterSlots(signature.descriptor()) > kMostJoinedSlots) {
    return nullptr;
  }
  ClassWriter writer(site.from, "$$Concat");
  MethodWriter& code = writer.addMethod(classfile::kAccStatic, "concat", signature);
  if (Method* wholeJob = wholeJobMethod(signature, texts)) {
    for (size_t position = 0; position < texts.size(); ++position) {
      if (!texts[position].empty()) {
        code.pushString(texts[position]);
      }
      if (position < signature.parameters.size()) {
        code.loadParameter(position);
      }
    }
    code.invoke(wholeJob);
  } else {
    JoinWriter join(writer, code, texts);
    for (size_t position = 0; position < signature.parameters.size(); ++position) {
      code.loadParameter(position);
      join.add(signature.parameters[position], stringOf);
    }
    join.finish();
  }
  code.returnResult();
  return TRY(writer.define())->methods.data();
}

}  // namespace

Result<Method*> linkConcatenation(const DynamicSite& site) {
  if (site.arguments.size() != 0) {
    return nullptr;
  }
  return defineConcatenation(site, std::vector<std::string>(site.signature.parameters.size() + 1));
}

Result<Method*> linkConcatenationWithConstants(const DynamicSite& site) {
  if (!site.hasArgument(0, classfile::Tag::kString)) {
    return nullptr;
  }
  const classfile::ConstantPool& pool = site.from->pool;
  std::vector<std::string> texts(1);
  size_t nextConstant = 1;
  for (const char byte : pool.string(site.arguments[0])) {
    if (byte == kValueMark) {
      texts.emplace_back();
    } else if (byte != kConstantMark) {
      texts.back() += byte;
    } else if (site.hasArgument(nextConstant, classfile::Tag::kString)) {
      texts.back() += pool.string(site.arguments[nextConstant++]);
    } else {
      return nullptr;
    }
  }
  return nextConstant == site.arguments.size() ? defineConcatenation(site, texts) : nullptr;
}

}  // namespace nib
