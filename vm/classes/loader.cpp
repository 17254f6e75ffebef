#include "vm/classes/loader.h"

#include "classfile/descriptors.h"
#include "vm/classes/boot_loader.h"
#include "vm/classes/constraints.h"
#include "vm/classes/definition.h"
#include "vm/classes/modules.h"
#include "vm/heap/unloading.h"
#include "vm/launcher/options.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"
#include "vm/threads/locking.h"
#include "vm/threads/synchronization.h"

namespace nib {
namespace {

constexpr std::string_view kPrimitiveTypes = "ZBCSIJFDV";
constexpr std::array kPrimitiveNames{"boolean", "byte",  "char",   "short", "int",
                                     "long",    "float", "double", "void"};

NIB_IMAGE_STATE Loader* theBootLoader = nullptr;
NIB_IMAGE_STATE std::array<Class*, kPrimitiveTypes.size()> primitiveClasses{};
NIB_IMAGE_STATE InstanceField<Loader*> loaderOfObject{"java/lang/ClassLoader", "vmLoader"};
NIB_IMAGE_STATE InstanceField<Ref> nameAndIdOfLoader{"java/lang/ClassLoader", "nameAndId"};
NIB_IMAGE_STATE InstanceField<Ref> unnamedModuleOfLoader{"java/lang/ClassLoader", "unnamedModule"};
NIB_IMAGE_STATE InstanceField<Ref> parallelLocksOfLoader{"java/lang/ClassLoader", "parallelLockMap"};
NIB_IMAGE_STATE KnownMethod loadClassMethod{"java/lang/ClassLoader", "loadClass",
                                            "(Ljava/lang/String;)Ljava/lang/Class;"};

Loader* makeLoader() {
  auto* loader = metadata::make<Loader>();
  loader->unnamedModule = metadata::make<Module>();
  loader->unnamedModule->loader = loader;
  return loader;
}

Result<Class*> askLoader(Loader* loader, Symbol name) {
  const Ref text = TRY(newString(dottedName(name)));
  const Ref mirror = TRY(callVirtual<Ref>(loadClassMethod, loader->object.get(), text));
  if (!mirror || classOfMirror(mirror)->name != name || classOfMirror(mirror)->isPrimitive()) {
    return nullptr;
  }
  // JVMS 5.3.2: the first answer stands.
  if (Class* recorded = loader->classes.find(name)) {
    return recorded;
  }
  TRY(recordLoadedClass(loader, classOfMirror(mirror)));
  return classOfMirror(mirror);
}

// A loader that has not declared itself parallel capable expects to be locked by the VM.
Result<Class*> loadThroughJava(Loader* loader, Symbol name) {
  const Housekeeping housekeeping;
  if (parallelLocksOfLoader.get(loader->object.get())) {
    return askLoader(loader, name);
  }
  TRY(enterMonitor(loader->object.get()));
  Class* loadedMeanwhile = loader->classes.find(name);
  const Result<Class*> klass = loadedMeanwhile != nullptr ? loadedMeanwhile : askLoader(loader, name);
  TRY(exitMonitor(loader->object.get()));
  return klass;
}

// Null if the name is that of no array that could exist, or if `findElement` gives null.
template <class FindElement>
Result<Class*> findArrayClass(std::string_view name, FindElement findElement) {
  if (!classfile::isValidFieldDescriptor(name)) {
    return nullptr;
  }
  const size_t dimensions = name.find_first_not_of('[');
  Class* klass = name[dimensions] == 'L' ? TRY(findElement(classfile::classNameOf(name.substr(dimensions))))
                                         : primitiveClass(name[dimensions]);
  for (size_t count = 0; klass != nullptr && count < dimensions; ++count) {
    klass = arrayClassOf(klass);
  }
  return klass;
}

// Null if there is no such class and the loader threw nothing.
Result<Class*> findClass(Loader* loader, Symbol name) {
  if (Class* loaded = loader->classes.find(name)) {
    return loaded;
  }
  if (name.view().starts_with('[')) {
    return findArrayClass(
        name, [=](std::string_view element) { return findClass(loader, Symbol::intern(element)); });
  }
  return loader->isBoot() ? findBootClass(name) : loadThroughJava(loader, name);
}

}  // namespace

std::string Loader::description() const {
  if (isBoot()) {
    return "'bootstrap'";
  }
  const Ref text = nameAndIdOfLoader.get(object.get());
  return text ? toUtf8(text) : object.get().klass()->externalName();
}

Loader* bootLoader() {
  if (theBootLoader == nullptr) [[unlikely]] {
    theBootLoader = makeLoader();
  }
  return theBootLoader;
}

Loader* loaderOf(Ref classLoader) {
  if (!classLoader) {
    return bootLoader();
  }
  if (loaderOfObject.get(classLoader) == nullptr) {
    Loader* loader = makeLoader();
    // What is tied to a loader is not saved in the start-up image.
    if (!isBuiltInLoader(classLoader) && options().makeImage.empty()) {
      heap::allowUnloading(loader);
    }
    loader->object = heap::keepWithLoader(loader, classLoader);
    loader->unnamedModule->object = heap::keepWithLoader(loader, unnamedModuleOfLoader.get(classLoader));
    loaderOfObject.set(classLoader, loader);
  }
  return loaderOfObject.get(classLoader);
}

Result<Class*> loadClass(Loader* loader, Symbol name) {
  if (Class* klass = TRY(findClass(loader, name))) {
    return klass;
  }
  return raise(errors::kClassNotFound, "{}", name);
}

Result<Class*> requireClass(Loader* loader, Symbol name) {
  const Result<Class*> klass = findClass(loader, name);
  if (klass.failed() ? !isPending(errors::kClassNotFound) : klass.value() != nullptr) {
    return klass;
  }
  const Handle cause = klass.failed() ? catchException() : Ref();
  const Thrown thrown = raise(errors::kNoClassDefFound, "{}", name);
  return cause ? withCause(cause) : thrown;
}

Result<Class*> requireType(Loader* loader, std::string_view descriptor) {
  if (descriptor.size() == 1) {
    return primitiveClass(descriptor[0]);
  }
  return requireClass(loader, Symbol::intern(classfile::classNameOf(descriptor)));
}

Class* findLoadedClass(const Loader* loader, Symbol name) {
  if (!name || !name.view().starts_with('[')) {
    return loader->classes.find(name);
  }
  const auto findElement = [=](std::string_view element) -> Result<Class*> {
    return loader->classes.find(Symbol::find(element));
  };
  return findArrayClass(name, findElement).value();
}

Class* arrayClassOf(Class* element) {
  if (element->arrayClass == nullptr) [[unlikely]] {
    element->arrayClass = defineArrayClass(element);
  }
  return element->arrayClass;
}

Class* primitiveClass(char type) {
  const size_t index = kPrimitiveTypes.find(type);
  if (primitiveClasses[index] == nullptr) [[unlikely]] {
    primitiveClasses[index] = definePrimitiveClass(type, kPrimitiveNames[index]);
  }
  return primitiveClasses[index];
}

Class* primitiveArrayClass(char type) { return arrayClassOf(primitiveClass(type)); }

size_t dimensionsOf(const Class* klass) { return klass->isArray() ? 1 + dimensionsOf(klass->element) : 0; }

}  // namespace nib
