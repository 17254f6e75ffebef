// A call of an access mode is linked to a method of its own. That method's intrinsic serves the usual
// handles, and its bytecode repeats the call for the library to link, should the intrinsic ever decline.
#include <algorithm>

#include "vm/heap/unloading.h"
#include "vm/invoke/class_writer.h"
#include "vm/invoke/shortcuts.h"
#include "vm/invoke/var_handle_access.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

constexpr std::string_view kAccessorSuffix = "$$VarHandle";

struct ModeFamily {
  std::string_view prefix;
  VariableAction action;
};

// The first that matches counts.
constexpr std::array kModeFamilies{
    ModeFamily{"getAndSet", VariableAction::kGetAndSet},
    ModeFamily{"getAndAdd", VariableAction::kAdd},
    ModeFamily{"getAndBitwiseOr", VariableAction::kOr},
    ModeFamily{"getAndBitwiseAnd", VariableAction::kAnd},
    ModeFamily{"getAndBitwiseXor", VariableAction::kXor},
    ModeFamily{"get", VariableAction::kGet},
    ModeFamily{"set", VariableAction::kSet},
    ModeFamily{"compareAndExchange", VariableAction::kCompareAndExchange},
    ModeFamily{"", VariableAction::kCompareAndSet},
};

VariableAction actionOf(std::string_view mode) {
  return std::ranges::find_if(kModeFamilies,
                              [mode](const ModeFamily& family) { return mode.starts_with(family.prefix); })
      ->action;
}

std::optional<VariablePlace> placeOf(std::span<Class* const> coordinates, Symbol mode, char type) {
  if (coordinates.empty()) {
    return VariablePlace::kStatic;
  }
  if (coordinates.size() > 2 || coordinates.front()->isPrimitive()) {
    return {};
  }
  if (coordinates.size() == 1) {
    return VariablePlace::kField;
  }
  if (coordinates.back()->primitiveType != 'I') {
    return {};
  }
  const bool isView =
      coordinates.front() == known::byteArrayClass && type != 'B' && (mode == "get" || mode == "set");
  return isView ? VariablePlace::kBytes : VariablePlace::kElement;
}

bool needsResultCast(const Signature& signature) {
  return !signature.result->isPrimitive() && signature.result != known::objectClass;
}

// Null if the call needs a conversion other than a cast, or cannot be right for any handle.
NativeFunction intrinsicForSite(Symbol mode, const Signature& signature) {
  const VariableAction action = actionOf(mode);
  const std::span<Class* const> parameters = signature.parameters;
  if (parameters.size() < valueCountOf(action)) {
    return nullptr;
  }
  const auto values = parameters.last(valueCountOf(action));
  const char result = signature.result->primitiveType;
  const char type = values.empty() ? result : values.back()->primitiveType;
  const bool isResultRight = action == VariableAction::kSet             ? result == 'V'
                             : action == VariableAction::kCompareAndSet ? result == 'Z'
                                                                        : result == type || result == 'V';
  const auto place = placeOf(parameters.first(parameters.size() - values.size()), mode, type);
  if (!isResultRight || !place || (!values.empty() && values.front()->primitiveType != type)) {
    return nullptr;
  }
  return varHandleIntrinsic(action, *place, type, needsResultCast(signature));
}

}  // namespace

Result<Linkage> linkVarHandleAccess(Class* from, Class* varHandleClass, Symbol mode,
                                    const Signature& signature) {
  const bool isRepeatedCall =
      from->isHidden && from->isTrusted && from->name.view().find(kAccessorSuffix) != std::string_view::npos;
  const NativeFunction intrinsic = isRepeatedCall ? nullptr : intrinsicForSite(mode, signature);
  Linkage linkage{};
  if (intrinsic == nullptr) {
    return linkage;
  }
  Signature accessor = signature;
  accessor.parameters.insert(accessor.parameters.begin(), varHandleClass);
  if (needsResultCast(signature)) {
    accessor.parameters.push_back(known::classClass);
    linkage.appendix = heap::keepWithLoader(from->loader, signature.result->mirror);
  }
  ClassWriter writer(from, kAccessorSuffix);
  MethodWriter& code = writer.addMethod(classfile::kAccStatic, mode, accessor);
  code.setNatives({.native = nullptr, .intrinsic = intrinsic});
  for (size_t position = 0; position <= signature.parameters.size(); ++position) {
    code.loadParameter(position);
  }
  code.invokePolymorphic(false, varHandleClass, mode, signature.descriptor());
  code.returnResult();
  linkage.target = TRY(writer.define())->methods.data();
  return linkage;
}

}  // namespace nib
