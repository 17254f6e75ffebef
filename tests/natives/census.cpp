// Compares the natives that a JDK declares with those that nib binds, and prints the result as Markdown.
//
// Bindings that match no method go to standard error, since they may serve another update of JDK 17. A table
// for a class that does not exist is a mistake, and makes the exit status 1.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "classfile/jimage.h"
#include "classfile/parser.h"
#include "vm/classes/runtime_classes.h"
#include "vm/natives/native.h"
#include "vm/support/fatal.h"

namespace nib {
namespace {

using classfile::ClassFile;
using classfile::Member;

// In a module that lacks more natives than this, only their packages are named.
constexpr size_t kMostListedMethods = 150;

struct ModuleCensus {
  size_t declared = 0;
  size_t missing = 0;
  std::map<std::string, std::set<std::string>> missingByClass;
};

// Those that only set up JNI do nothing, and signature polymorphic ones are linked at each call site.
bool needsNoBinding(const ClassFile& file, const Member& method) {
  const bool setsUpJni =
      method.name == "registerNatives" || method.name == "initIDs" || method.name == "initNative";
  return (setsUpJni && method.descriptor == "()V") ||
         (file.name.starts_with("java/lang/invoke/") && (method.flags & classfile::kAccVarargs) != 0);
}

class Census {
 public:
  Census() {
    for (const NativeTable* table : allNativeTables()) {
      for (const NativeBinding& binding : table->bindings) {
        bindings_.emplace(table->className, &binding);
      }
    }
  }

  // The first class of a name shadows any later one.
  void add(std::string_view module, classfile::Bytes bytes) {
    const classfile::Result<ClassFile> file = classfile::parse(bytes, {.trusted = true});
    if (!file) {
      return;
    }
    ModuleCensus& census = modules_[module];
    if (!classes_.insert(file->name).second) {
      return;
    }
    for (const Member& method : file->methods) {
      const bool isBound = bind(file->name, method);
      if ((method.flags & classfile::kAccNative) != 0) {
        ++census.declared;
        if (!isBound && !needsNoBinding(*file, method)) {
          ++census.missing;
          census.missingByClass[dottedName(file->name)].emplace(method.name);
        }
      }
    }
  }

  void print() const {
    std::vector<std::string_view> pureJava;
    fmt::print("| Module | Natives | Missing |\n|---|---:|---:|\n");
    for (const auto& [name, census] : modules_) {
      if (census.declared == 0) {
        pureJava.push_back(name);
      } else {
        fmt::print("| {} | {} | {} |\n", name, census.declared, census.missing);
      }
    }
    fmt::print("\nThese modules declare no natives: {}.\n", fmt::join(pureJava, ", "));
    fmt::print("\n| Module | Class or package | Missing natives |\n|---|---|---|\n");
    for (const auto& [name, census] : modules_) {
      printMissing(name, census);
    }
  }

  bool reportStrayBindings() const {
    bool allClassesExist = true;
    for (const auto& [className, binding] : bindings_) {
      if (!used_.contains(binding)) {
        const bool classExists = classes_.contains(className);
        fmt::print(stderr, "this JDK has no {} {}.{}\n", classExists ? "method" : "class for", className,
                   binding->name);
        allClassesExist = allClassesExist && classExists;
      }
    }
    return allClassesExist;
  }

 private:
  bool bind(std::string_view className, const Member& method) {
    bool isBound = false;
    for (auto [entry, end] = bindings_.equal_range(className); entry != end; ++entry) {
      const NativeBinding* binding = entry->second;
      if (method.name == binding->name &&
          (binding->descriptor == nullptr || method.descriptor == binding->descriptor)) {
        used_.insert(binding);
        isBound = true;
      }
    }
    return isBound;
  }

  static void printMissing(std::string_view module, const ModuleCensus& census) {
    std::set<std::string> packages;
    for (const auto& [className, methods] : census.missingByClass) {
      if (census.missing <= kMostListedMethods && census.missing * 2 < census.declared) {
        fmt::print("| {} | `{}` | {} |\n", module, className, fmt::join(methods, ", "));
      } else {
        packages.insert(className.substr(0, className.rfind('.')));
      }
    }
    if (!packages.empty()) {
      fmt::print("| {} | `{}` | {} |\n", module, fmt::join(packages, "`, `"),
                 census.missing == census.declared ? "all" : "most");
    }
  }

  std::multimap<std::string_view, const NativeBinding*> bindings_;
  std::set<const NativeBinding*> used_;
  std::set<std::string_view> classes_;
  std::map<std::string_view, ModuleCensus> modules_;
};

int takeCensus(const std::string& javaHome) {
  const classfile::Result<classfile::JImage> image = classfile::JImage::open(javaHome + "/lib/modules");
  if (!image) {
    fatal("{}", image.error().message);
  }
  Census census;
  for (const RuntimeClass& own : runtimeClasses()) {
    census.add("java.base", classfile::asBytes(own.bytes));
  }
  for (uint32_t index = 0; index < image->resourceCount(); ++index) {
    if (const auto resource = image->resource(index); resource && resource->extension == "class") {
      census.add(resource->module, resource->bytes);
    }
  }
  census.print();
  return census.reportStrayBindings() ? 0 : 1;
}

}  // namespace
}  // namespace nib

int main(int count, char** arguments) {
  if (count != 2) {
    nib::fatal("usage: nib-census JAVA_HOME");
  }
  return nib::takeCensus(arguments[1]);
}
