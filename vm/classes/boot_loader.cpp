#include "vm/classes/boot_loader.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <map>
#include <optional>

#include "classfile/directory.h"
#include "classfile/jar.h"
#include "classfile/jimage.h"
#include "vm/classes/definition.h"
#include "vm/classes/modules.h"
#include "vm/classes/runtime_classes.h"
#include "vm/runtime/exceptions.h"
#include "vm/support/fatal.h"
#include "vm/support/files.h"

namespace nib {
namespace {

// The API package, which is nib's own but belongs to no module.
constexpr std::string_view kApiPackage = "nib";

// A directory or a jar, opened at first use.
struct BootPathEntry {
  std::string module;  // the one that it patches; empty for -Xbootclasspath/a
  std::string path;
  std::optional<classfile::Result<classfile::Jar>> jar = {};

  classfile::Result<std::vector<uint8_t>> read(const std::string& file) {
    if (!jar && isRegularFile(path)) {
      jar = classfile::Jar::open(path);
    }
    // As on any class path, an entry that cannot be opened is passed over.
    return jar && *jar ? (*jar)->read(file) : classfile::Directory(path).read(file);
  }
};

struct BootSources {
  std::string imagePath;
  std::optional<classfile::JImage> image;
  std::vector<BootPathEntry> paths;
  std::map<const Package*, std::string> packageLocations;
};

BootSources& bootSources() {
  static BootSources sources;
  return sources;
}

[[noreturn]] void refuseJdkImage(std::string_view reason) {
  fatal("cannot use {}: {}. Reinstall the JDK, or name another with --java-home=DIR.",
        bootSources().imagePath, reason);
}

// At a fixed address, since the library's reader, which the start-up image holds, shares the mapping.
classfile::Bytes mapJdkImage(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  struct stat status {};
  void* const start = reinterpret_cast<void*>(kHeapEnd);
  if (descriptor < 0 || fstat(descriptor, &status) != 0 ||
      mmap(start, status.st_size, PROT_READ, MAP_PRIVATE | MAP_FIXED_NOREPLACE, descriptor, 0) != start) {
    refuseJdkImage(std::strerror(errno));
  }
  close(descriptor);
  return {static_cast<const uint8_t*>(start), static_cast<size_t>(status.st_size)};
}

Symbol packageNameOf(std::string_view className) {
  const size_t slash = className.rfind('/');
  return Symbol::intern(className.substr(0, slash == std::string_view::npos ? 0 : slash));
}

Result<Class*> defineBootClass(Symbol name, Module* module, ClassDefinition definition) {
  packageOf(bootLoader(), packageNameOf(name), module);
  definition.loader = bootLoader();
  definition.name = name;
  definition.isPrivileged = true;
  return defineClass(definition);
}

Result<Class*> defineTrustedClass(Symbol name, Module* module, classfile::Bytes bytes,
                                  std::string_view source) {
  return defineBootClass(name, module,
                         {.loader = {}, .name = {}, .bytes = bytes, .source = source, .isTrusted = true});
}

Result<Class*> findOnBootPaths(Symbol name, Module* module) {
  for (BootPathEntry& entry : bootSources().paths) {
    if (entry.module != (module->isNamed() ? module->name.view() : "")) {
      continue;
    }
    const auto bytes = entry.read(fmt::format("{}.class", name));
    if (bytes) {
      Class* klass = TRY(
          defineBootClass(name, module, {.loader = {}, .name = {}, .bytes = *bytes, .source = entry.path}));
      bootSources().packageLocations.emplace(klass->package, entry.path);
      return klass;
    }
    if (bytes.error().kind != classfile::ErrorKind::kNotFound) {
      return raise(errors::kNoClassDefFound, "{} ({})", name, bytes.error().message);
    }
  }
  return nullptr;
}

Result<Class*> findInBootModule(Symbol name, Module* module) {
  if (Class* patched = TRY(findOnBootPaths(name, module))) {
    return patched;
  }
  const std::optional<classfile::Bytes> bytes = jdkImage().findClass(module->name, name);
  return bytes ? defineTrustedClass(name, module, *bytes, fmt::format("jrt:/{}", module->name)) : nullptr;
}

}  // namespace

void configureBootLoader(std::string javaHome, std::vector<std::string> appendedPaths) {
  bootSources().imagePath = std::move(javaHome) + "/lib/modules";
  for (std::string& path : appendedPaths) {
    bootSources().paths.push_back({"", std::move(path)});
  }
}

void patchBootModule(std::string_view module, const std::vector<std::string>& paths) {
  for (const std::string& path : paths) {
    bootSources().paths.push_back({std::string(module), path});
  }
}

std::string locationOfBootPackage(const Package* package) {
  if (package->module->isNamed()) {
    return fmt::format("jrt:/{}", package->module->name);
  }
  const auto entry = bootSources().packageLocations.find(package);
  return entry != bootSources().packageLocations.end() ? entry->second : "nib";
}

const classfile::JImage& jdkImage() {
  BootSources& sources = bootSources();
  if (!sources.image) {
    auto opened = classfile::JImage::fromMemory(mapJdkImage(sources.imagePath));
    if (!opened) {
      refuseJdkImage(opened.error().message);
    }
    sources.image = std::move(*opened);
  }
  return *sources.image;
}

bool isInJdkImage(std::span<const uint8_t> bytes) {
  return reinterpret_cast<uintptr_t>(bytes.data()) - kHeapEnd < jdkImage().bytes().size();
}

Result<Class*> findBootClass(Symbol name) {
  if (Class* loaded = bootLoader()->classes.find(name)) {
    return loaded;
  }
  const Symbol packageName = packageNameOf(name);
  for (const RuntimeClass& own : runtimeClasses()) {
    if (name == own.name) {
      return defineTrustedClass(
          name, packageName == kApiPackage ? bootLoader()->unnamedModule : javaBaseModule(),
          {reinterpret_cast<const uint8_t*>(own.bytes.data()), own.bytes.size()}, kOwnClassesSource);
    }
  }
  if (const Package* package = bootLoader()->packages.find(packageName);
      package && package->module->isNamed()) {
    return findInBootModule(name, package->module);
  }
  // Until the library has defined java.base, its packages are not known.
  if (!javaBaseModule()->object.get()) {
    if (Class* klass = TRY(findInBootModule(name, javaBaseModule()))) {
      return klass;
    }
  }
  return findOnBootPaths(name, bootLoader()->unnamedModule);
}

Class* requireBootClass(std::string_view name) {
  const Result<Class*> klass = findBootClass(Symbol::intern(name));
  if (klass.failed() || klass.value() == nullptr) {
    fatal("the JDK in {} has no usable class {}", bootSources().imagePath, name);
  }
  return klass.value();
}

}  // namespace nib
