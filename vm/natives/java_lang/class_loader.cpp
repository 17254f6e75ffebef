// Finding and defining classes on the library's behalf.
#include "vm/classes/access.h"
#include "vm/classes/boot_loader.h"
#include "vm/classes/definition.h"
#include "vm/classes/linking.h"
#include "vm/natives/java_lang/names.h"
#include "vm/natives/native.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

// The flags of ClassLoader.defineClass0.
constexpr int32_t kNestmateClass = 1;
constexpr int32_t kHiddenClass = 2;
constexpr int32_t kAccessVmAnnotations = 8;

constexpr size_t kLongestClassName = 65535;

constinit InstanceField<int64_t> addressOfClassBuffer{"java/nio/Buffer", "address"};

Result<std::span<const uint8_t>> classBytes(Ref array, int32_t offset, int32_t length) {
  if (!array) {
    return raise(errors::kNullPointer);
  }
  if (offset < 0 || length < 0 || length > array.length() - offset) {
    return raise(errors::kArrayIndexOutOfBounds, "Array region {}..{} out of bounds for length {}", offset,
                 int64_t{offset} + length, array.length());
  }
  return array.elements<const uint8_t>().subspan(offset, length);
}

ClassDefinition describeClass(Ref classLoader, Ref name, std::span<const uint8_t> bytes, Ref domain) {
  Loader* loader = loaderOf(classLoader);
  return {.loader = loader,
          .name = name ? Symbol::intern(internalNameOf(name)) : Symbol(),
          .bytes = bytes,
          .protectionDomain = domain,
          .isTrusted = loader->isBoot()};
}

Result<Class*> defineFromSource(ClassDefinition definition, Ref source) {
  const std::string text = source ? toUtf8(source) : "__JVM_DefineClass__";
  definition.source = text;
  return defineClass(definition);
}

Result<Class*> defineFromArray(Ref loader, Ref name, Ref array, int32_t offset, int32_t length, Ref domain,
                               Ref source) {
  const auto bytes = TRY(classBytes(array, offset, length));
  return defineFromSource(describeClass(loader, name, bytes, domain), source);
}

Result<Class*> defineFromBuffer(Ref loader, Ref name, Ref buffer, int32_t offset, int32_t length, Ref domain,
                                Ref source) {
  const std::span bytes(reinterpret_cast<const uint8_t*>(addressOfClassBuffer.get(buffer)) + offset, length);
  return defineFromSource(describeClass(loader, name, bytes, domain), source);
}

Result<Class*> defineUnsafely(Ref /*unsafe*/, Ref name, Ref array, int32_t offset, int32_t length, Ref loader,
                              Ref domain) {
  return defineFromArray(loader, name, array, offset, length, domain, {});
}

Result<Class*> defineForLookup(const Handle& loader, Class* lookup, const Handle& name, const Handle& array,
                               int32_t offset, int32_t length, const Handle& domain, bool shouldInitialize,
                               int32_t flags, const Handle& classData) {
  Class* host = (flags & kNestmateClass) != 0 ? TRY(nestHostOf(lookup)) : nullptr;
  const auto bytes = TRY(classBytes(array, offset, length));
  const std::string source = (host != nullptr ? host : lookup)->externalName();
  ClassDefinition definition = describeClass(loader, name, bytes, domain);
  definition.source = source;
  definition.classData = classData;
  definition.nestHost = host;
  definition.isHidden = (flags & kHiddenClass) != 0;
  definition.isPrivileged = (flags & kAccessVmAnnotations) != 0;
  Class* klass = TRY(defineClass(definition));
  TRY(shouldInitialize ? initialize(klass) : link(klass));
  return klass;
}

Result<Class*> findBootstrapClass(Ref name) {
  const std::string text = name ? internalNameOf(name) : "";
  if (text.empty() || text.size() > kLongestClassName || text.front() == '[') {
    return nullptr;
  }
  return findBootClass(Symbol::intern(text));
}

Class* findClassIfLoaded(Ref self, Ref name) {
  const Symbol symbol = name ? Symbol::find(internalNameOf(name)) : Symbol();
  return symbol && !symbol.view().empty() ? findLoadedClass(loaderOf(self), symbol) : nullptr;
}

// JVMS 4.2.1 and 4.3.2
bool isClassOrArrayName(std::string_view name) {
  if (const size_t dimensions = name.find_first_not_of('['); dimensions != 0) {
    if (dimensions > kMostArrayDimensions) {
      return false;
    }
    name.remove_prefix(dimensions);
    if (!name.starts_with('L') || !name.ends_with(';')) {
      return name.size() == 1 && name.find_first_of("ZBCSIJFD") == 0;
    }
    name = name.substr(1, name.size() - 2);
  }
  return !name.empty() && name.size() <= kLongestClassName && !name.starts_with('/') &&
         !name.ends_with('/') && name.find_first_of(";[") == std::string_view::npos &&
         name.find("//") == std::string_view::npos;
}

Result<Class*> forName(Ref name, bool shouldInitialize, Ref loader) {
  if (!name) {
    return raise(errors::kNullPointer);
  }
  if (const std::string given = toModifiedUtf8(name); given.find('/') != std::string::npos) {
    return raise(errors::kClassNotFound, "{}", given);
  }
  const std::string text = internalNameOf(name);
  if (!isClassOrArrayName(text)) {
    return raise(errors::kClassNotFound, "{}", text);
  }
  Class* klass = TRY(loadClass(loaderOf(loader), Symbol::intern(text)));
  if (shouldInitialize) {
    TRY(initialize(klass));
  }
  return klass;
}

NIB_NATIVES(classLoaderNatives, "java/lang/ClassLoader", native<defineForLookup>("defineClass0"),
            native<defineFromArray>("defineClass1"), native<defineFromBuffer>("defineClass2"),
            native<findBootstrapClass>("findBootstrapClass"), native<findClassIfLoaded>("findLoadedClass0"));
NIB_NATIVES(forNameNatives, "java/lang/Class", native<forName>("forName0"));
NIB_NATIVES(unsafeDefineNatives, "jdk/internal/misc/Unsafe", native<defineUnsafely>("defineClass0"));

}  // namespace
}  // namespace nib
