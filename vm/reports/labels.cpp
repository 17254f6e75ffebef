#include "vm/reports/labels.h"

#include <fmt/core.h>

#include "classfile/modified_utf8.h"
#include "vm/classes/loader.h"
#include "vm/runtime/known.h"
#include "vm/runtime/stack_walker.h"

namespace nib::reports {
namespace {

constexpr int kMostLibraryFrames = 24;

// A thread with no frame is ending, and the VM locks its Thread object to notify those that join it.
constexpr std::string_view kNoFrame = "(the end of a thread)";

template <class Key, class Find>
Label remembered(std::unordered_map<Key, Label>& known, Key key, Find find) {
  const auto [entry, isNew] = known.try_emplace(key);
  if (isNew) {
    entry->second = find();
  }
  return entry->second;
}

std::string describeSource(const Method& method, uint16_t bytecodeOffset) {
  if (method.flags.isNative()) {
    return "Native Method";
  }
  const std::string_view file = method.owner->sourceFile();
  if (file.empty()) {
    return "Unknown Source";
  }
  const int32_t line = method.lineAt(bytecodeOffset);
  return line >= 0 ? fmt::format("{}:{}", file, line) : std::string(file);
}

}  // namespace

Label Labels::intern(std::string_view modifiedUtf8) {
  std::string text = classfile::toStandardUtf8(modifiedUtf8);
  if (const auto known = byText_.find(text); known != byText_.end()) {
    return known->second;
  }
  const auto label = static_cast<Label>(texts_.size());
  byText_.emplace(texts_.emplace_back(std::move(text)), label);
  return label;
}

Label Labels::classOfLock(Ref object) {
  const bool isMirror = object.klass() == known::classClass.get();
  const Class* klass = isMirror ? classOfMirror(object) : object.klass();
  return remembered(byClass_, shortAddress(klass) + (isMirror ? 1 : 0), [&] {
    const std::string name = klass->isArray() ? externalTypeName(klass->name) : klass->externalName();
    return intern(isMirror ? name + ".class" : name);
  });
}

Label Labels::lineOf(const Method& method, uint16_t bytecodeOffset) {
  return remembered(byBytecode_, uint64_t{shortAddress(&method)} << 16 | bytecodeOffset, [&] {
    return intern(fmt::format("{}.{}({})", method.owner->externalName(), method.name.view(),
                              describeSource(method, bytecodeOffset)));
  });
}

Label Labels::currentLine() {
  const auto walk = [this] {
    StackWalker frame(currentThread());
    return frame.next() ? lineOf(*frame.method(), frame.bytecodeOffset()) : intern(kNoFrame);
  };
  const Frame top = currentThread().top;
  const bool isInBytecode = top.registers != nullptr && top.resumeAt != nullptr && top.method() != nullptr;
  return isInBytecode ? remembered(byInstruction_, shortAddress(top.resumeAt), walk) : walk();
}

Label Labels::currentLineInProgram() {
  StackWalker frame(currentThread());
  for (int depth = 0; depth < kMostLibraryFrames && frame.next(); ++depth) {
    if (!frame.method()->owner->loader->isBoot() && !frame.method()->isHidden) {
      return lineOf(*frame.method(), frame.bytecodeOffset());
    }
  }
  return currentThread().top.registers != nullptr ? currentLine() : kNoLabel;
}

}  // namespace nib::reports
