#include "vm/jdk/resume.h"

#include <algorithm>
#include <array>

#include "classfile/jimage.h"
#include "vm/classes/boot_loader.h"
#include "vm/jdk/exit.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"
#include "vm/support/metadata.h"
#include "vm/threads/java_thread.h"

namespace nib {
namespace {

constexpr const char* kSystem = "java/lang/System";
constexpr const char* kVm = "jdk/internal/misc/VM";
constexpr const char* kLocale = "java/util/Locale";
constexpr const char* kModuleBootstrap = "jdk/internal/module/ModuleBootstrap";
constexpr const char* kStaticProperty = "jdk/internal/util/StaticProperty";
constexpr const char* kNioFileSystem = "sun/nio/fs/UnixFileSystem";

NIB_IMAGE_STATE Root suspendedThread;

// These are in the image, so that a start looks nothing up.
NIB_IMAGE_STATE KnownMethod rerunPhase1{kSystem, "initPhase1", "()V"};
NIB_IMAGE_STATE KnownMethod initializeCollections{"java/util/ImmutableCollections", "<clinit>", "()V"};
NIB_IMAGE_STATE KnownMethod initializeDescriptors{"java/io/FileDescriptor", "<clinit>", "()V"};
NIB_IMAGE_STATE InImage<MetaVector<Method*>> initializersOfProperties;
NIB_IMAGE_STATE KnownMethod localeOfProperties{kLocale, "initDefault", "()Ljava/util/Locale;"};
NIB_IMAGE_STATE StaticField<Ref> defaultLocale{kLocale, "defaultLocale"};
NIB_IMAGE_STATE StaticField<Ref> userDirectory{kStaticProperty, "USER_DIR"};

NIB_IMAGE_STATE StaticField<Ref> ioFileSystem{"java/io/File", "fs"};
NIB_IMAGE_STATE KnownMethod setUpIoFileSystem{"java/io/UnixFileSystem", "<init>", "()V"};
NIB_IMAGE_STATE StaticField<Ref> nioProvider{"sun/nio/fs/DefaultFileSystemProvider", "INSTANCE"};
NIB_IMAGE_STATE InstanceField<Ref> fileSystemOfProvider{"sun/nio/fs/UnixFileSystemProvider", "theFileSystem"};
NIB_IMAGE_STATE KnownMethod setUpNioFileSystem{kNioFileSystem, "<init>",
                                               "(Lsun/nio/fs/UnixFileSystemProvider;Ljava/lang/String;)V"};

NIB_IMAGE_STATE KnownMethod newClassPath{"jdk/internal/loader/URLClassPath", "<init>",
                                         "(Ljava/lang/String;Z)V"};
NIB_IMAGE_STATE KnownMethod getSystemProperty{kSystem, "getProperty",
                                              "(Ljava/lang/String;)Ljava/lang/String;"};
NIB_IMAGE_STATE KnownMethod clearSystemProperty{kSystem, "clearProperty",
                                                "(Ljava/lang/String;)Ljava/lang/String;"};
NIB_IMAGE_STATE StaticField<Ref> applicationLoader{"jdk/internal/loader/ClassLoaders", "APP_LOADER"};
NIB_IMAGE_STATE InstanceField<Ref> classPathOfLoader{"jdk/internal/loader/BuiltinClassLoader", "ucp"};

NIB_IMAGE_STATE StaticField<Ref> bootLayer{kSystem, "bootLayer"};
NIB_IMAGE_STATE KnownMethod addReads{kModuleBootstrap, "addExtraReads", "(Ljava/lang/ModuleLayer;)V"};
NIB_IMAGE_STATE KnownMethod addExports{kModuleBootstrap, "addExtraExportsAndOpens",
                                       "(Ljava/lang/ModuleLayer;)Z"};
NIB_IMAGE_STATE KnownMethod addNativeAccess{kModuleBootstrap, "addEnableNativeAccess",
                                            "(Ljava/lang/ModuleLayer;)V"};
NIB_IMAGE_STATE KnownMethod logBootFailure{kSystem, "logInitException",
                                           "(ZZLjava/lang/String;Ljava/lang/Throwable;)V"};
NIB_IMAGE_STATE StaticField<int32_t> initLevel{kVm, "initLevel"};
NIB_IMAGE_STATE KnownMethod rerunPhase3{kSystem, "initPhase3", "()V"};

// Whether an option such as "-ea:java.util..." may turn on assertions in a class that is already initialized.
bool reachesJdkClasses(std::string_view option) {
  if (!option.starts_with("-ea:")) {
    return option == "-esa";
  }
  constexpr std::array<std::string_view, 6> kRoots{"java.", "javax.", "jdk.", "sun.", "com.sun.", "com..."};
  return std::ranges::any_of(kRoots,
                             [&](std::string_view root) { return option.substr(4).starts_with(root); });
}

// The source launcher's --add-modules=ALL-DEFAULT asks for what a program on the class path gets anyway.
bool addsDefaultModules(const Property& property) {
  return property.name.starts_with("jdk.module.addmods.") && property.value == "ALL-DEFAULT";
}

// The classes that keep the values of properties. LibraryPaths is a nested class in some updates only.
void findInitializersOfProperties() {
  initializersOfProperties->clear();
  for (const char* name : {kStaticProperty, "sun/nio/fs/Util", "jdk/internal/loader/LibraryPaths",
                           "jdk/internal/loader/NativeLibraries$LibraryPaths"}) {
    if (const Class* klass = findLoadedClass(bootLoader(), Symbol::intern(name));
        klass != nullptr && klass->isInitialized()) {
      initializersOfProperties->push_back(KnownMethod(name, "<clinit>", "()V"));
    }
  }
}

Status renewFileSystems() {
  TRY(call<void>(setUpIoFileSystem, ioFileSystem.get()));
  const Ref provider = nioProvider.get();
  return call<void>(setUpNioFileSystem, fileSystemOfProvider.get(provider), provider, userDirectory.get());
}

// An empty class path means the working directory, unless there is a main module.
Status renewClassPath() {
  Ref path = TRY(call<Ref>(getSystemProperty, TRY(newString("java.class.path"))));
  if (!options().mainModule().empty() && StringView(path).size() == 0) {
    path = {};
  }
  const Ref classPath = TRY(construct(newClassPath, path, /*skipCanonicalization=*/false));
  classPathOfLoader.set(applicationLoader.get(), classPath);
  return {};
}

Status applyModuleOptions() {
  for (const Property& property : options().properties) {
    if (addsDefaultModules(property)) {
      TRY(call<Ref>(clearSystemProperty, TRY(newString(property.name))));
    }
  }
  TRY(call<void>(addReads, bootLayer.get()));
  TRY(call<bool>(addExports, bootLayer.get()));
  return call<void>(addNativeAccess, bootLayer.get());
}

// What is left of System.initPhase2, which ends in the same way if an option is wrong.
Status resumeModuleSystem() {
  TRY(renewClassPath());
  if (applyModuleOptions().failed()) {
    const Handle failure = catchException();
    const Ref heading = TRY(newString("Error occurred during initialization of boot layer"));
    TRY(call<void>(logBootFailure, /*printToStderr=*/false, /*printStackTrace=*/false, heading, failure));
    exitVm(1);
  }
  initLevel.set(2);
  return {};
}

}  // namespace

bool canResumeWith(const Options& asked) {
  const std::string mainModule = asked.mainModule();
  const auto changesModuleGraph = [&](const Property& property) {
    return property.name.starts_with("jdk.module.") && !isRenewedProperty(property.name) &&
           !(addsDefaultModules(property) && mainModule.empty());
  };
  // The saved paths of the JDK must read the same in every locale.
  const bool isHomeAscii = std::ranges::all_of(asked.javaHome, [](char byte) { return (byte & 0x80) == 0; });
  return isHomeAscii && asked.bootClassPath.empty() && !asked.verboseClass &&
         std::ranges::none_of(asked.properties, changesModuleGraph) &&
         std::ranges::none_of(asked.assertions, reachesJdkClasses) &&
         (mainModule.empty() || jdkImage().findClass(mainModule, "module-info"));
}

bool isRenewedProperty(std::string_view name) {
  constexpr std::array<std::string_view, 11> kNames{"file.encoding",
                                                    "java.class.path",
                                                    "java.security.manager",
                                                    "java.system.class.loader",
                                                    "jdk.module.main",
                                                    "native.encoding",
                                                    "sun.jnu.encoding",
                                                    "sun.nio.fs.chdirAllowed",
                                                    "user.dir",
                                                    "user.extensions",
                                                    "user.region"};
  constexpr std::array<std::string_view, 8> kFamilies{
      "user.language",        "user.country",
      "user.script",          "user.variant",
      "jdk.module.addreads.", "jdk.module.addexports.",
      "jdk.module.addopens.", "jdk.module.enable.native.access."};
  return std::ranges::count(kNames, name) != 0 ||
         std::ranges::any_of(kFamilies, [&](std::string_view family) { return name.starts_with(family); });
}

Status suspendClassLibrary() {
  // initPhase1 adds the main thread to its group.
  const Handle thread = currentThread().object;
  suspendedThread.set(thread);
  const Handle group = InstanceField<Ref>("java/lang/Thread", "group").get(thread);
  TRY(call<void>(KnownMethod("java/lang/ThreadGroup", "threadStartFailed", "(Ljava/lang/Thread;)V"), group,
                 thread));

  findInitializersOfProperties();
  StaticField<Ref>(kVm, "savedProps").set({});
  StaticField<Ref>("java/lang/ClassLoader", "scl").set({});
  StaticField<Ref>("java/nio/charset/Charset", "defaultCharset").set({});
  StaticField<Ref>(kLocale, "defaultDisplayLocale").set({});
  StaticField<Ref>(kLocale, "defaultFormatLocale").set({});
  StaticField<Ref>("sun/launcher/LauncherHelper", "ostream").set({});
  StaticField<Ref>("sun/launcher/LauncherHelper", "appClass").set({});
  StaticField<bool>("java/nio/Bits", "MEMORY_LIMIT_SET").set(false);
  initLevel.set(0);
  return {};
}

Ref suspendedMainThread() { return suspendedThread.get(); }

Status resumeClassLibrary() {
  jdkImage();  // The library's own reader expects it to be mapped.
  TRY(resaltCollections());
  TRY(call<void>(initializeDescriptors));
  TRY(call<void>(rerunPhase1));
  for (Method* initializer : *initializersOfProperties) {
    TRY(call<void>(initializer));
  }
  defaultLocale.set(TRY(call<Ref>(localeOfProperties)));
  TRY(renewFileSystems());
  TRY(resumeModuleSystem());
  return call<void>(rerunPhase3);
}

// The initializer keeps the empty collections that it made before, as it does for HotSpot's class archive.
Status resaltCollections() { return call<void>(initializeCollections); }

}  // namespace nib
