// The whole way of a class through a booted VM: it is defined, linked, and translated at both tiers.
//
// Metadata is never freed, so the process ends when the metadata arena fills up. scripts/fuzz starts
// another.
#include "vm/translator/translator.h"

#include "exercise.h"
#include "vm/classes/boot_loader.h"
#include "vm/classes/definition.h"
#include "vm/classes/linking.h"
#include "vm/heap/heap.h"
#include "vm/jdk/boot.h"
#include "vm/launcher/options.h"
#include "vm/runtime/exceptions.h"
#include "vm/threads/main_thread.h"

extern "C" int LLVMFuzzerRunDriver(int* count, char*** arguments, int (*test)(const uint8_t*, size_t));

namespace nib {
namespace {

int argumentCount = 0;
char** argumentValues = nullptr;

// As a hidden class it can be defined again and again under one name.
Status defineAndTranslate(classfile::Bytes bytes) {
  Class* klass = TRY(defineClass({.loader = bootLoader(), .name = {}, .bytes = bytes, .isHidden = true}));
  TRY(link(klass));
  for (Method& method : klass->methods) {
    if (!method.flags.isAbstract() && !method.flags.isNative() && translate(&method, Tier::kQuick)) {
      translate(&method, Tier::kOptimized);
    }
  }
  return {};
}

int testOneInput(const uint8_t* data, size_t size) {
  static classfile::testing::ClassLibrary library;
  if (metadata::nearlyFull()) {
    std::_Exit(0);
  }
  // Only a class that will verify is worth its metadata.
  const std::vector<uint8_t> bytes = classfile::testing::classFromInput({data, size});
  if (library.check(bytes) && defineAndTranslate(bytes).failed()) {
    catchException();
  }
  return 0;
}

void bootAndFuzz() {
  if (bootClassLibrary().failed()) {
    failToBoot();
  }
  std::_Exit(LLVMFuzzerRunDriver(&argumentCount, &argumentValues, testOneInput));
}

}  // namespace
}  // namespace nib

// The leak check sees only the running thread's stack, and so misses what the process's own refers to.
extern "C" const char* __lsan_default_options() { return "detect_leaks=0"; }

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  return nib::testOneInput(data, size);
}

// The fuzzer has to run in a thread of the VM, so this starts it a second time there.
extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
  if (nib::argumentValues != nullptr) {
    return 0;
  }
  nib::argumentCount = *count;
  nib::argumentValues = *arguments;
  nib::options().javaHome = NIB_TEST_JAVA_HOME;
  nib::reserveAddressSpace();
  nib::heap::configure({});
  nib::configureBootLoader(NIB_TEST_JAVA_HOME, {});
  nib::runMainThread(nib::bootAndFuzz);
}
