// jdk.internal.loader.BootLoader, and the library's view of the JDK's image.
#include "vm/classes/boot_loader.h"

#include "classfile/jimage.h"
#include "vm/classes/modules.h"
#include "vm/launcher/options.h"
#include "vm/natives/native.h"
#include "vm/runtime/call.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

constinit KnownMethod wrapMemory{"java/nio/DirectByteBuffer", "<init>", "(JI)V"};

// The module of a proxy class has no location, and the library must not hear of its packages.
bool isSystemPackage(const Package* package) {
  return package != nullptr && package->hasClasses &&
         (!package->module->isNamed() || package->module->location);
}

Result<Ref> systemPackageNames() {
  std::vector<std::string> names;
  bootLoader()->packages.forEach([&](Symbol name, const Package* package) {
    if (isSystemPackage(package)) {
      names.emplace_back(name.view());
    }
  });
  return newStringArray(names);
}

Result<Ref> systemPackageLocation(Ref name) {
  const Package* package = bootLoader()->packages.find(Symbol::find(toModifiedUtf8(name)));
  return isSystemPackage(package) ? newString(locationOfBootPackage(package)) : Ref();
}

void setBootUnnamedModule(Ref module) { attachModuleObject(bootLoader()->unnamedModule, module); }

// The VM's own mapping of the image, or null to have the library map the file.
Result<Ref> imageMapping(Ref path) {
  if (toUtf8(path) != options().javaHome + "/lib/modules" || jdkImage().bytes().size() > INT32_MAX) {
    return Ref();
  }
  const classfile::Bytes bytes = jdkImage().bytes();
  return construct(wrapMemory, reinterpret_cast<int64_t>(bytes.data()), static_cast<int32_t>(bytes.size()));
}

}  // namespace

NIB_NATIVES(bootLoaderNatives, "jdk/internal/loader/BootLoader",
            native<systemPackageNames>("getSystemPackageNames"),
            native<systemPackageLocation>("getSystemPackageLocation"),
            native<setBootUnnamedModule>("setBootLoaderUnnamedModule0"));

NIB_NATIVES(imageBufferNatives, "jdk/internal/jimage/NativeImageBuffer",
            native<imageMapping>("getNativeMap"));

}  // namespace nib
