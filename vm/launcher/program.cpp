#include "vm/launcher/program.h"

#include <algorithm>

#include "vm/classes/boot_loader.h"
#include "vm/exploration/session.h"
#include "vm/jdk/exit.h"
#include "vm/jdk/properties.h"
#include "vm/launcher/options.h"
#include "vm/reports/session.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/threads/main_thread.h"
#include "vm/threads/synchronization.h"

namespace nib {
namespace {

constexpr const char* kLauncherHelper = "sun/launcher/LauncherHelper";
constexpr std::string_view kSourceLauncher = "jdk.compiler/com.sun.tools.javac.launcher.Main";

constinit KnownMethod checkAndLoadMain{kLauncherHelper, "checkAndLoadMain",
                                       "(ZILjava/lang/String;)Ljava/lang/Class;"};
constinit KnownMethod printSettings{kLauncherHelper, "showSettings", "(ZLjava/lang/String;JJJ)V"};
constinit KnownMethod listModules{kLauncherHelper, "listModules", "()V"};

constinit KnownMethod printVersion{"java/lang/VersionProps", "print", "(Z)V"};
NIB_IMAGE_STATE KnownMethod runShutdownHooks{"java/lang/Shutdown", "shutdown", "()V"};

void startTools(const Class& mainClass) {
  exploration::beginProgram(mainClass);
  reports::beginProgram();
}

// The main class of a source launch is the compiler's. The program's own is the first that it initializes.
void startToolsIfCompiled(const Class& klass) {
  const Ref loader = klass.loader->object.get();
  if (loader && loader.klass()->name == "com/sun/tools/javac/launcher/Main$MemoryClassLoader") {
    beforeInitializing = nullptr;
    startTools(klass);
  }
}

Status callMain(const Options& asked) {
  const bool isSource = asked.launch == Options::Launch::kSource;
  const Ref target = TRY(decodePlatformText(isSource ? kSourceLauncher : asked.target));
  Class* mainClass = classOfMirror(
      TRY(call<Ref>(checkAndLoadMain, /*printToStderr=*/true, static_cast<int32_t>(asked.launch), target)));
  if (asked.action == Options::Action::kDryRun) {
    return {};
  }
  std::vector<std::string> arguments = asked.arguments;
  if (isSource) {
    arguments.insert(arguments.begin(), asked.target);
    beforeInitializing = startToolsIfCompiled;
  } else {
    startTools(*mainClass);
  }
  TRY(initialize(mainClass));
  Method* main = lookUpMethod(mainClass, Symbol::intern("main"), Symbol::intern("([Ljava/lang/String;)V"));
  if (main == nullptr || !main->flags.isStatic()) {
    return raise(errors::kNoSuchMethod, "main");
  }
  return call<void>(main, TRY(decodePlatformTexts(arguments)));
}

// Some updates of the JDK return whether the module was found; the others exit if it was not.
Result<int> printModule(const std::string& name) {
  const std::span<Method> methods = requireBootClass(kLauncherHelper)->methods;
  Method& describe = *std::ranges::find(methods, Symbol::intern("describeModule"), &Method::name);
  const bool wasFound = TRY(call<bool>(&describe, TRY(decodePlatformText(name))));
  return wasFound || describe.returnType == 'V' ? 0 : 1;
}

// Gives the exit status.
Result<int> performAction(const Options& asked) {
  if (!asked.showSettings.empty()) {
    const Ref option = TRY(decodePlatformText(asked.showSettings));
    TRY(call<void>(printSettings, /*printToStderr=*/true, option, static_cast<int64_t>(asked.initialHeap),
                   static_cast<int64_t>(asked.maximumHeap), static_cast<int64_t>(asked.stackSize)));
  }
  if (asked.showVersion || asked.action == Options::Action::kVersion) {
    TRY(call<void>(printVersion, !asked.informOnStandardOutput));
  }
  if (asked.action == Options::Action::kListModules) {
    TRY(call<void>(listModules));
  } else if (asked.action == Options::Action::kDescribeModule) {
    return printModule(asked.describedModule);
  } else if (!asked.target.empty() && asked.action <= Options::Action::kDryRun) {
    TRY(callMain(asked));
  }
  return 0;
}

}  // namespace

void runProgram() {
  const Result<int> status = performAction(options());
  finishMainThread();
  if (call<void>(runShutdownHooks).failed()) {
    catchException();
  }
  exitVm(status.failed() ? 1 : status.value());
}

}  // namespace nib
