#include "vm/jdk/training.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "vm/classes/boot_loader.h"
#include "vm/jdk/boot.h"
#include "vm/jdk/resume.h"
#include "vm/natives/native.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"
#include "vm/support/files.h"
#include "vm/threads/life_cycle.h"

namespace nib {
namespace {

constexpr const char* kTraining = "jdk/internal/misc/Training";
constexpr std::string_view kPlaceholder = "/unknown-until-the-run";

// The library gets these without asking System for them, or before the recording starts.
constexpr std::array kEarlyProperties{
    "file.separator", "java.home",      "java.lang.Integer.IntegerCache.high",
    "line.separator", "path.separator", "jdk.boot.class.path.append"};

// Their initializers read the environment, files of settings, the clock or the number of processors, or open
// a descriptor.
constexpr std::array<std::string_view, 11> kClassesOfOneRun{"sun/nio/ch/FileDispatcherImpl",
                                                            "java/lang/ProcessEnvironment",
                                                            "java/lang/ProcessHandleImpl",
                                                            "java/net/InetAddress",
                                                            "java/security/Security",
                                                            "java/util/SplittableRandom",
                                                            "java/util/TimeZone",
                                                            "java/util/concurrent/ForkJoinPool",
                                                            "java/util/concurrent/ThreadLocalRandom",
                                                            "java/util/logging/LogManager",
                                                            "java/lang/Math$RandomNumberGeneratorHolder"};

// Their instances own a descriptor or memory from malloc.
constexpr std::array<std::string_view, 6> kNativeOwners{"java/io/FileCleanable",
                                                        "java/nio/DirectByteBuffer$Deallocator",
                                                        "sun/nio/ch/FileChannelImpl",
                                                        "sun/nio/fs/NativeBuffer$Deallocator",
                                                        "java/util/zip/Inflater$InflaterZStreamRef",
                                                        "java/util/zip/Deflater$DeflaterZStreamRef"};

Status callTraining(const char* name) { return call<void>(KnownMethod(kTraining, name, "()V")); }

Status recordProperties() { return callTraining("recordProperties"); }

// A program's first thread is still Thread-0, with the id that it has after a cold boot.
Status runWorkload() {
  std::string directory = temporaryDirectory() + "/nib-XXXXXX";
  if (mkdtemp(directory.data()) == nullptr) {
    return raise(errors::kIo, "cannot make a folder in {}: {}", temporaryDirectory(), std::strerror(errno));
  }
  TRY(initialize(requireBootClass("jdk/internal/ref/CleanerFactory")));
  const ThreadNumbering numbering = threadNumbering();
  TRY(call<void>(KnownMethod(kTraining, "run", "(Ljava/lang/String;)V"), TRY(newString(directory))));
  threadNumbering() = numbering;
  return {};
}

Result<std::string> namesOfPropertiesRead() {
  const std::string recorded =
      toUtf8(TRY(call<Ref>(KnownMethod(kTraining, "propertiesRead", "()Ljava/lang/String;"))));
  std::string names;
  for (const std::string& name : splitAt(recorded, '\n')) {
    names += isRenewedProperty(name) ? "" : name + "\n";
  }
  for (const char* name : kEarlyProperties) {
    names.append(name).append("\n");
  }
  return names;
}

// Resuming is trained too, in both common encodings. It also displaces the placeholders.
Status rehearseResuming() {
  for (Property& property : options().properties) {
    property.value = property.value == kPlaceholder ? "/" : property.value;
  }
  for (const char* encoding : {"ANSI_X3.4-1968", "UTF-8"}) {
    options().properties.push_back({"file.encoding", encoding});
    TRY(suspendClassLibrary());
    TRY(resumeClassLibrary());
  }
  return {};
}

// The main thread stands in for the Reference Handler and the cleaner, which must not get stacks.
Status cleanUp() {
  for (heap::collect(); heap::hasPendingReferences(); heap::collect()) {
    TRY(call<void>(KnownMethod("java/lang/ref/Reference", "processPendingReferences", "()V")));
    TRY(callTraining("runCleaners"));
  }
  return {};
}

void setSystemLoader(Ref loader) { StaticField<Ref>("java/lang/ClassLoader", "scl").set(loader); }

NIB_NATIVES(trainingNatives, "jdk/internal/misc/TrainingLaunch", native<setSystemLoader>("setSystemLoader"));

}  // namespace

std::vector<Property> placeholderProperties() {
  std::vector<Property> properties;
  for (const char* name : {"java.class.path", "java.io.tmpdir", "java.library.path", "os.version",
                           "sun.java.command", "user.dir", "user.home", "user.name"}) {
    properties.push_back({name, std::string(kPlaceholder)});
  }
  return properties;
}

Result<std::string> bootAndTrain() {
  heap::onPendingReferences = nullptr;
  TRY(bootClassLibrary(recordProperties));
  TRY(runWorkload());
  std::string names = TRY(namesOfPropertiesRead());
  TRY(rehearseResuming());
  TRY(cleanUp());
  TRY(suspendClassLibrary());
  heap::collect();
  for (const Class* klass : allClasses()) {
    if (klass->isInitialized() && std::ranges::count(kClassesOfOneRun, klass->name.view()) != 0) {
      return raise(errors::kInternal, "the training has initialized {}", klass->name);
    }
  }
  return names;
}

Problem checkSavable(Ref object) {
  const Class* klass = object.klass();
  if (klass == known::byteArrayClass.get() &&
      std::string_view(object.elements<char>().data(), object.length()).find(kPlaceholder) !=
          std::string_view::npos) {
    return {"it keeps a copy of a property that differs from run to run"};
  }
  if (std::ranges::count(kNativeOwners, klass->name.view()) != 0) {
    return {fmt::format("it keeps an instance of {}", klass->externalName())};
  }
  return {};
}

}  // namespace nib
