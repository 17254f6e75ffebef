#include "vm/exploration/warm_up.h"

#include <algorithm>
#include <set>

#include "classfile/descriptors.h"
#include "vm/classes/linking.h"
#include "vm/classes/loader.h"
#include "vm/interpreter/early_resolution.h"
#include "vm/interpreter/quickening.h"
#include "vm/natives/native.h"
#include "vm/races/instrumentation.h"
#include "vm/races/library.h"
#include "vm/runtime/exceptions.h"
#include "vm/support/files.h"
#include "vm/translator/flow.h"
#include "vm/translator/translator.h"

namespace nib::exploration {
namespace {

using classfile::Opcode;

constinit Loader* mainLoader = nullptr;
constinit std::vector<ClassState> coldStates;  // of allClasses()

// Initializers that read a property which the program may set first, or that draw a random seed, have to
// wait.
bool mayBeInitializedEarly(const Class& klass) {
  const std::string_view name = klass.name;
  const auto startsWith = [name](std::string_view prefix) { return name.starts_with(prefix); };
  const auto contains = [name](std::string_view part) { return name.find(part) != std::string_view::npos; };
  constexpr std::array kPackages{"java/lang/",
                                 "java/math/",
                                 "java/text/",
                                 "java/util/",
                                 "jdk/internal/math/",
                                 "jdk/internal/org/",
                                 "jdk/internal/reflect/",
                                 "sun/invoke/"};
  constexpr std::array kExceptions{
      "AbstractTask",   "CompletableFuture", "ForkJoin", "Legacy", "Process", "Random",
      "ResourceBundle", "Submission",        "Tripwire", "UUID",   "/jar/",   "/logging/",
      "/management/",   "/prefs/",           "/random/", "/zip/"};
  return klass.loader->isBoot() && std::ranges::any_of(kPackages, startsWith) &&
         std::ranges::none_of(kExceptions, contains);
}

bool canBeNamed(const Class& klass) {
  return !klass.isHidden && !klass.isArray() && !klass.isPrimitive() &&
         (klass.loader->isBoot() || klass.loader == mainLoader) &&
         klass.name.view().find_first_of(" \n") == std::string_view::npos;
}

bool hasRunSinceModeChange(const Method& method) {
  return method.code != nullptr && method.entry == shortAddress(method.code->instructions.data());
}

std::string describeCode(const Method& method) {
  std::string line = fmt::format("code {} {} {}", method.owner->name, method.name, method.descriptor);
  const size_t size = method.bytecode().bytecode.size();
  for (uint32_t offset = 0; offset < size; ++offset) {
    if (isBound(&method, offset)) {
      line += fmt::format(" {}", offset);
    }
  }
  return line;
}

// Making a lambda's class initializes those of its interfaces that have default methods.
bool initializesProgramCode(const Class& interface) {
  const auto doesSo = [](const Class* type) {
    return races::isProgramClass(*type) && type->hasDefaultMethods &&
           std::ranges::any_of(type->methods, &Method::isClassInitializer);
  };
  return doesSo(&interface) || std::ranges::any_of(interface.allInterfaces, doesSo);
}

bool isLinkedByLibrary(const Class& owner, uint16_t index) {
  const classfile::ConstantPool& pool = owner.pool;
  const classfile::DynamicRef site = pool.dynamic(index);
  const classfile::BootstrapMethod bootstrap =
      classfile::bootstrapMethod(pool, owner.attributes, site.bootstrapIndex);
  const classfile::MemberRef linker = pool.memberRef(pool.methodHandle(bootstrap.handleIndex).memberIndex);
  const std::string_view result = classfile::returnType(site.descriptor);
  const Class* type = result.starts_with('L')
                          ? findLoadedClass(owner.loader, Symbol::find(classfile::classNameOf(result)))
                          : nullptr;
  return (linker.name == "metafactory" || linker.name.starts_with("makeConcat") ||
          linker.name == "bootstrap") &&
         pool.className(linker.classIndex).starts_with("java/lang/") &&
         (type == nullptr || !initializesProgramCode(*type));
}

bool mayBeResolvedEarly(const Method& method, classfile::Bytes bytecode, uint32_t offset) {
  const Opcode opcode = classfile::opcodeAt(bytecode, offset);
  if (opcode == Opcode::kInvokedynamic) {
    return isLinkedByLibrary(*method.owner, translator::poolIndexAt(bytecode, offset));
  }
  if (isBetween(opcode, Opcode::kLdc, Opcode::kLdc2W)) {
    const classfile::Tag tag = method.owner->pool.tag(translator::poolIndexAt(bytecode, offset));
    return tag == classfile::Tag::kString || tag == classfile::Tag::kClass;
  }
  return (isBetween(opcode, Opcode::kGetstatic, Opcode::kNew) || opcode == Opcode::kAnewarray ||
          opcode == Opcode::kCheckcast || opcode == Opcode::kInstanceof) &&
         static_cast<Opcode>(bytecode[offset]) != Opcode::kWide;
}

void ignoreFailure(Status status) {
  if (status.failed()) {
    catchException();
  }
}

template <class Predicate>
void prepareCode(Method& method, Predicate wantsOffset) {
  if (method.flags.isAbstract() || method.flags.isNative() ||
      (method.isClassInitializer() && method.owner->isInitialized())) {
    return;
  }
  const classfile::Bytes bytecode = method.bytecode().bytecode;
  for (uint32_t offset = 0, length = 1; offset < bytecode.size() && length != 0; offset += length) {
    length = classfile::instructionLength(bytecode, offset);
    if (length != 0 && wantsOffset(offset) && !isBound(&method, offset) &&
        mayBeResolvedEarly(method, bytecode, offset)) {
      ignoreFailure(resolveEarly(&method, offset));
    }
  }
  bindNatives(&method);
  if (method.native == 0 && translate(&method, Tier::kQuick)) {
    ignoreFailure(races::bindObserversEarly(method));
  }
}

Status warmUpLine(const std::vector<std::string>& words) {
  Class* klass = TRY(loadClass(mainLoader, Symbol::intern(words[1])));
  TRY(link(klass));
  if (words[0] == "init" && mayBeInitializedEarly(*klass)) {
    return initialize(klass);
  }
  const bool isCode = words[0] == "code" && words.size() >= 4;
  if (Method* method =
          isCode ? klass->declaredMethod(Symbol::intern(words[2]), Symbol::intern(words[3])) : nullptr) {
    const std::set<std::string> offsets(words.begin() + 4, words.end());
    prepareCode(*method, [&](uint32_t offset) { return offsets.contains(std::to_string(offset)); });
  }
  return {};
}

}  // namespace

void markColdState(const Class& mainClass) {
  mainLoader = mainClass.loader;
  for (const Class* klass : allClasses()) {
    coldStates.push_back(klass->state);
  }
}

std::vector<std::string> listWarmUp() {
  std::vector<std::string> list;
  std::vector<std::string> code;
  size_t index = 0;
  for (const Class* klass : allClasses()) {
    const bool hasChanged = index >= coldStates.size() || coldStates[index] != klass->state;
    ++index;
    if (!canBeNamed(*klass)) {
      continue;
    }
    if (hasChanged) {
      list.push_back(fmt::format(
          "{} {}", klass->isInitialized() && mayBeInitializedEarly(*klass) ? "init" : "class", klass->name));
    }
    for (const Method& method : klass->methods) {
      if (hasRunSinceModeChange(method) &&
          method.name.view().find_first_of(" \n") == std::string_view::npos) {
        code.push_back(describeCode(method));
      }
    }
  }
  list.insert(list.end(), code.begin(), code.end());
  return list;
}

void warmUp(std::span<const std::string> list) {
  const size_t coldCount = allClasses().size();
  for (const std::string& line : list) {
    if (const std::vector<std::string> words = splitAt(line, ' '); words.size() >= 2) {
      ignoreFailure(warmUpLine(words));
    }
  }
  // The classes that linking has made for lambdas, concatenations and var handles.
  for (size_t index = coldCount, end = allClasses().size(); index < end; ++index) {
    Class* klass = allClasses()[index];
    for (Method& method : klass->isHidden && klass->isInitialized() ? klass->methods : std::span<Method>()) {
      const classfile::Bytes bytecode = method.flags.isAbstract() || method.flags.isNative()
                                            ? classfile::Bytes()
                                            : method.bytecode().bytecode;
      // Their calls of var handles are a last resort, which is costly to link.
      prepareCode(method, [&](uint32_t offset) {
        return races::isProgramClass(*klass) &&
               classfile::opcodeAt(bytecode, offset) != Opcode::kInvokevirtual;
      });
    }
  }
}

}  // namespace nib::exploration
