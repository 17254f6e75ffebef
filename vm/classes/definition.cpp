#include "vm/classes/definition.h"

#include <algorithm>
#include <cstdio>

#include "classfile/descriptors.h"
#include "classfile/opcodes.h"
#include "classfile/parser.h"
#include "vm/classes/access.h"
#include "vm/classes/boot_loader.h"
#include "vm/classes/constraints.h"
#include "vm/classes/layout.h"
#include "vm/classes/modules.h"
#include "vm/interpreter/stubs.h"
#include "vm/jdk/injected_fields.h"
#include "vm/launcher/options.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/known.h"
#include "vm/threads/java_thread.h"

namespace nib {
namespace {

constexpr size_t kMostSuperinterfaces = 4096;  // direct and indirect

NIB_IMAGE_STATE InImage<MetaVector<Class*>> definedClasses;

// It ends the name of a hidden class. HotSpot has an address there, which a seed would not repeat.
NIB_IMAGE_STATE uint64_t hiddenClassCount = 0;

// Marks a class whose supertypes this thread is loading, so that a cycle among them is found.
class AwaitingSupertypes {
 public:
  AwaitingSupertypes(const Loader* loader, Symbol name) : loader_(loader), name_(name) { newest = this; }
  AwaitingSupertypes(const AwaitingSupertypes&) = delete;
  ~AwaitingSupertypes() {
    AwaitingSupertypes** link = &newest;
    while (*link != this) {
      link = &(*link)->older_;
    }
    *link = older_;
  }

  bool closesCycle() const {
    for (const AwaitingSupertypes* other = older_; other != nullptr; other = other->older_) {
      if (other->thread_ == thread_ && other->loader_ == loader_ && other->name_ == name_) {
        return true;
      }
    }
    return false;
  }

 private:
  static inline constinit AwaitingSupertypes* newest = nullptr;

  AwaitingSupertypes* older_ = newest;
  const JavaThread* thread_ = &currentThread();
  const Loader* loader_;
  Symbol name_;
};

struct Supertypes {
  Class* super = nullptr;
  std::vector<Class*> interfaces;
};

Result<Supertypes> loadSupertypes(const classfile::ClassFile& file, Loader* loader, Symbol name) {
  const AwaitingSupertypes awaiting(loader, name);
  // A parent loader could supply a namesake, which would hide a cycle of one.
  const bool namesItself = name == file.superName || std::ranges::count(file.interfaces, name.view()) > 0;
  if (namesItself || awaiting.closesCycle()) {
    return raise(errors::kClassCircularity, "{}", name);
  }
  Supertypes supertypes;
  for (const std::string_view interfaceName : file.interfaces) {
    Class* interface = TRY(requireClass(loader, Symbol::intern(interfaceName)));
    if (!interface->isInterface()) {
      return raise(errors::kIncompatibleClassChange,
                   "class {} can not implement {}, because it is not an interface ({})", dottedName(name),
                   interface->externalName(), describeLocations(interface, interface));
    }
    supertypes.interfaces.push_back(interface);
  }
  if (file.superName.empty()) {
    return supertypes;
  }
  Class* super = supertypes.super = TRY(requireClass(loader, Symbol::intern(file.superName)));
  if (super->isInterface()) {
    return raise(errors::kIncompatibleClassChange, "class {} has interface {} as super class",
                 dottedName(name), super->externalName());
  }
  if (super->flags.isFinal()) {
    return raise(errors::kIncompatibleClassChange, "class {} cannot inherit from final class {}",
                 dottedName(name), super->externalName());
  }
  if (super->depth + size_t{1} >= kDeepestHierarchy) {
    return raise(errors::kLinkage, "class {} has {} superclasses or more, which is nib's limit",
                 dottedName(name), kDeepestHierarchy);
  }
  return supertypes;
}

bool isBuiltIn(const Loader* loader) { return loader->isBoot() || isBuiltInLoader(loader->object.get()); }

std::span<Method> makeMethods(const classfile::ClassFile& file, bool isPrivileged, bool isHidden) {
  const classfile::ConstantPool pool = file.pool();
  const std::span<Method> methods = metadata::makeArray<Method>(file.methods.size());
  for (size_t index = 0; index < methods.size(); ++index) {
    const classfile::Member& member = file.methods[index];
    Method& method = methods[index];
    method.entry = shortAddress(&stubs().translate);
    method.vtableIndex = Method::kNotVirtual;
    method.name = Symbol::intern(member.name);
    method.descriptor = Symbol::intern(member.descriptor);
    method.attributes = member.attributes;
    method.flags = {member.flags};
    method.argumentSlots = classfile::parameterSlots(member.descriptor) + (method.flags.isStatic() ? 0 : 1);
    method.returnType = classfile::basicType(classfile::returnType(member.descriptor));
    method.isHidden = isHidden;
    if (isPrivileged && member.attributes.find(pool, "RuntimeVisibleAnnotations")) {
      const auto has = [&](std::string_view type) { return hasAnnotation(pool, member.attributes, type); };
      method.isHidden = isHidden || has("Ljdk/internal/vm/annotation/Hidden;");
      method.isCallerSensitive = has("Ljdk/internal/reflect/CallerSensitive;");
      method.isLambdaForm = has("Ljava/lang/invoke/LambdaForm$Compiled;");
    }
  }
  return methods;
}

void makeFields(Class* klass, const classfile::ClassFile& file) {
  std::vector<Field> fields;
  for (const classfile::Member& member : file.fields) {
    fields.push_back({klass, Symbol::intern(member.name), Symbol::intern(member.descriptor),
                      member.attributes, 0, AccessFlags{member.flags},
                      classfile::basicType(member.descriptor)});
  }
  for (const InjectedField& injected : kInjectedFields) {
    if (klass->name == injected.owner && klass->loader->isBoot()) {
      fields.push_back({klass, Symbol::intern(injected.name), {}, {}, 0, {}, injected.type});
    }
  }
  const std::span<Field> all = metadata::copyOf(fields);
  klass->fields = all.first(file.fields.size());
  layOutInstance(klass, all);
}

// An empty finalize() is as good as none.
bool hasFinalizer(const Class* klass) {
  for (const Method& method : klass->methods) {
    if (method.name == "finalize" && method.descriptor == "()V" && !method.flags.isStatic()) {
      return method.flags.isNative() || method.flags.isAbstract() ||
             classfile::opcodeAt(method.bytecode().bytecode, 0) != classfile::Opcode::kReturn;
    }
  }
  return klass->super != nullptr && klass->super->hasFinalizer;
}

Class* allocateClass(std::span<const uint32_t> vtable) {
  auto* klass = new (metadata::allocate(sizeof(Class) + vtable.size_bytes())) Class{};
  klass->primitiveType = 'L';
  klass->vtableSize = vtable.size();
  std::ranges::copy(vtable, klass->vtable());
  return klass;
}

Result<Class*> buildClass(const classfile::ClassFile& file, const ClassDefinition& definition, Symbol name) {
  Loader* loader = definition.loader;
  const Supertypes supertypes = TRY(loadSupertypes(file, loader, name));
  const size_t slash = name.view().rfind('/');
  const Symbol packageName =
      Symbol::intern(name.view().substr(0, slash == std::string_view::npos ? 0 : slash));
  Package* package = packageOf(loader, packageName, loader->unnamedModule);

  const std::span<Method> methods = makeMethods(file, definition.isPrivileged, definition.isHidden);
  const bool isInterface = AccessFlags{file.flags}.isInterface();
  if (isInterface && !definition.isTrusted) {
    TRY(checkFinalMethodsOfObject(methods, name));
  }
  Class* klass = allocateClass(isInterface ? std::vector<uint32_t>()
                                           : TRY(buildVtable(supertypes.super, package, methods, name)));
  klass->name = name;
  klass->loader = loader;
  klass->package = package;
  klass->flags = {file.flags};
  klass->methods = methods;
  klass->pool = {file.bytes, metadata::copyOf(file.poolOffsets).data(), file.pool().count()};
  klass->attributes = file.attributes;
  klass->resolved = metadata::makeArray<uint32_t>(klass->pool.count()).data();
  klass->resolved[file.thisIndex] = shortAddress(klass);
  klass->majorVersion = file.majorVersion;
  klass->minorVersion = file.minorVersion;
  klass->isHidden = definition.isHidden;
  klass->isTrusted = definition.isTrusted;
  klass->nestHost = definition.isHidden && definition.nestHost == nullptr ? klass : definition.nestHost;
  for (Method& method : methods) {
    method.owner = klass;
    klass->hasDefaultMethods |= isInterface && !method.flags.isStatic() && !method.flags.isAbstract();
  }
  placeInHierarchy(klass, supertypes.super, supertypes.interfaces);
  if (klass->allInterfaces.size() > kMostSuperinterfaces) {
    return raise(errors::kLinkage, "class {} has more than {} superinterfaces, which is nib's limit",
                 dottedName(name), kMostSuperinterfaces);
  }
  klass->hasFinalizer = hasFinalizer(klass);
  makeFields(klass, file);
  return klass;
}

// The parents of the JDK's own loaders go without saying.
std::string describeParent(const Loader* loader) {
  if (isBuiltIn(loader)) {
    return {};
  }
  const Ref parent = InstanceField<Ref>("java/lang/ClassLoader", "parent").get(loader->object.get());
  return ", parent loader " + loaderOf(parent)->description();
}

Status addToLoader(Class* klass) {
  if (const Class* existing = klass->loader->classes.find(klass->name)) {
    return raise(errors::kLinkage, "loader {} attempted duplicate {} definition for {}. ({}{})",
                 klass->loader->description(), kindOfClass(klass), klass->externalName(),
                 describeLocations(existing, existing), describeParent(existing->loader));
  }
  return recordLoadedClass(klass->loader, klass);
}

// The VM needs the library's classes most when it has run out of room, so they may use the reserves. Their
// number and the depth of their hierarchies are bounded.
Status checkRoomFor(const ClassDefinition& definition) {
  if (definition.isTrusted && definition.loader->isBoot() && !definition.isHidden &&
      (isInJdkImage(definition.bytes) || definition.source == kOwnClassesSource)) {
    return {};
  }
  if (metadata::nearlyFull() || definition.bytes.size() > (kMetadataEnd - metadata::top()) / 2) {
    return raise(errors::kOutOfMemory, "Metaspace");
  }
  return hasNativeStackRoom() ? Status() : raiseStackOverflow();
}

Class* publishBuiltInClass(Class* klass) {
  klass->state = ClassState::kInitialized;
  klass->isTrusted = true;
  definedClasses->push_back(klass);
  makeMirror(klass);
  return klass;
}

}  // namespace

constinit bool verboseClassLoading = false;

Thrown raise(const classfile::Error& error) {
  if (error.kind == classfile::ErrorKind::kPendingException) {
    return {};
  }
  return raise(ErrorType{error.exceptionClass()}, "{}", error.message);
}

bool isBuiltInLoader(Ref classLoader) {
  return classLoader.klass()->name.view().starts_with("jdk/internal/loader/ClassLoaders$");
}

Result<Class*> defineClass(const ClassDefinition& requested) {
  TRY(checkRoomFor(requested));
  ClassDefinition definition = requested;
  if (definition.source.starts_with("jrt:/") && isBuiltIn(definition.loader)) {
    definition.isTrusted = true;
    definition.isPrivileged = true;
  }
  const std::span<const uint8_t> bytes = isInJdkImage(definition.bytes) && !definition.isHidden
                                             ? definition.bytes
                                             : metadata::copyOf(definition.bytes);
  const bool checksName = definition.name && !definition.isHidden;
  const auto file = classfile::parse(bytes, {.trusted = definition.isTrusted,
                                             .expectedName = checksName ? definition.name.view() : "",
                                             .allowsPreview = options().enablePreview});
  if (!file) {
    metadata::undoAllocation(bytes);
    return raise(file.error());
  }
  Symbol name = definition.name ? definition.name : Symbol::intern(file->name);
  if (name.view().starts_with("java/") && !definition.isTrusted && !isBuiltIn(definition.loader)) {
    return raise(errors::kSecurity, "Prohibited package name: {}",
                 dottedName(name.view().substr(0, name.view().rfind('/'))));
  }
  if (definition.isHidden) {
    name = Symbol::intern(fmt::format("{}+0x{:016x}", name, ++hiddenClassCount));
  }

  Class* klass = TRY(buildClass(*file, definition, name));
  TRY(checkSupertypeAccess(klass));
  if (!klass->isHidden) {
    TRY(addToLoader(klass));
  }
  klass->package->hasClasses = true;
  definedClasses->push_back(klass);
  if (!klass->isInterface()) {
    countOverrides(klass);
  }
  makeMirror(klass, definition.protectionDomain, definition.classData);
  if (onClassDefined != nullptr) {
    onClassDefined(*klass, bytes);
  }
  if (verboseClassLoading) {
    fmt::print(stderr, "[class,load] {} source: {}\n", klass->externalName(), definition.source);
  }
  if (klass->super == nullptr) {
    requireBootClass("java/lang/Class");  // No class has a mirror until then.
  }
  return klass;
}

Class* definePrimitiveClass(char type, std::string_view name) {
  Class* klass = allocateClass({});
  klass->shape = Shape::kPrimitive;
  klass->name = Symbol::intern(name);
  klass->loader = bootLoader();
  klass->package = known::objectClass->package;
  klass->flags = {classfile::kAccPublic | classfile::kAccFinal | classfile::kAccAbstract};
  klass->primitiveType = type;
  placeInHierarchy(klass, nullptr, {});
  return publishBuiltInClass(klass);
}

Class* defineArrayClass(Class* element) {
  Class* object = known::objectClass;
  const std::array interfaces{requireBootClass("java/lang/Cloneable"),
                              requireBootClass("java/io/Serializable")};
  Class* klass = allocateClass({object->vtable(), object->vtableSize});
  klass->shape = element->isPrimitive() ? Shape::kPrimitiveArray : Shape::kReferenceArray;
  klass->elementShift = sizeShiftOf(element->primitiveType);
  klass->element = element;
  klass->name = Symbol::intern(element->isPrimitive() ? fmt::format("[{}", element->primitiveType)
                               : element->isArray()   ? fmt::format("[{}", element->name)
                                                      : fmt::format("[L{};", element->name));
  klass->loader = element->loader;
  klass->package = element->package;
  klass->flags = {static_cast<uint16_t>((element->flags.bits & classfile::kAccPublic) | classfile::kAccFinal |
                                        classfile::kAccAbstract)};
  klass->nestHost = klass;
  placeInHierarchy(klass, object, interfaces);
  return publishBuiltInClass(klass);
}

std::span<Class* const> allClasses() { return *definedClasses; }

}  // namespace nib
