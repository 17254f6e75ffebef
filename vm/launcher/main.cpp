// The nib executable: reads the command line, sets up the VM, and runs the program in the main thread.
#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "vm/classes/boot_loader.h"
#include "vm/classes/definition.h"
#include "vm/exploration/session.h"
#include "vm/heap/heap.h"
#include "vm/image/making.h"
#include "vm/image/store.h"
#include "vm/jdk/boot.h"
#include "vm/jdk/home.h"
#include "vm/jdk/properties.h"
#include "vm/jdk/resume.h"
#include "vm/jdk/service_threads.h"
#include "vm/launcher/command_line.h"
#include "vm/launcher/option_table.h"
#include "vm/launcher/program.h"
#include "vm/natives/java_lang/assertions.h"
#include "vm/reports/session.h"
#include "vm/support/fatal.h"
#include "vm/support/files.h"
#include "vm/threads/main_thread.h"

namespace nib {
namespace {

void require(const Problem& problem) {
  if (problem) {
    fatal("{}", problem.message);
  }
}

// A file that the VM opens must not take the number of a closed standard stream. Writing to one still fails.
void occupyStandardDescriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) < 0) {
      open("/dev/null", O_RDONLY);
    }
  }
}

void configureClassLoading(const Options& asked) {
  verboseClassLoading = asked.verboseClass;
  for (const auto& [name, value] : asked.properties) {
    if (const size_t equals = value.find('='); name.starts_with("jdk.module.patch.") && equals != 0) {
      patchBootModule(value.substr(0, equals), splitAt(value.substr(equals + 1), ':'));
    }
  }
  for (const std::string& option : asked.assertions) {
    addAssertionOption(option);
  }
}

void bootAndRun() {
  if (bootClassLibrary().failed()) {
    failToBoot();
  }
  runProgram();
}

void resumeAndRun() {
  restoreMainThread(suspendedMainThread());
  if (resumeClassLibrary().failed()) {
    failToBoot();
  }
  runProgram();
}

int launch(std::vector<std::string> arguments) {
  occupyStandardDescriptors();
  Options& asked = options();
  require(parseCommandLine(std::move(arguments), asked));
  const bool lacksProgram =
      asked.action <= Options::Action::kDryRun && asked.target.empty() && asked.makeImage.empty();
  if (lacksProgram || asked.action == Options::Action::kHelp) {
    std::fputs(helpText().c_str(), asked.informOnStandardOutput ? stdout : stderr);
    return lacksProgram ? 1 : 0;
  }
  require(findJavaHome(asked.javaHome));
  require(exploration::configure(asked));
  require(reports::configure(asked));
  const bool isMakingImage = !asked.makeImage.empty();
  if (isMakingImage) {
    asked = image::optionsForMaking(asked);
  } else {
    adoptLocale();
  }

  // A write to a closed pipe, or past the file size limit, is an IOException.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  reserveAddressSpace();
  configureBootLoader(asked.javaHome, asked.bootClassPath);
  asked.useImage = !isMakingImage && image::mapStartupImage(asked);
  heap::configure({.maximumSize = asked.maximumHeap,
                   .initialSize = asked.initialHeap,
                   .verbose = asked.verboseGc,
                   .stress = asked.stressGc});
  if (heap::onPendingReferences == nullptr) {
    heap::onPendingReferences = wakeServiceThreads;
  }
  configureClassLoading(asked);
  runMainThread(isMakingImage ? image::makeImage : asked.useImage ? resumeAndRun : bootAndRun);
}

}  // namespace
}  // namespace nib

int main(int count, char** arguments) {
  return nib::launch({arguments + (count > 0 ? 1 : 0), arguments + count});
}
