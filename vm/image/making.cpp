#include "vm/image/making.h"

#include "threads/clock.h"
#include "vm/heap/spaces.h"
#include "vm/image/image_file.h"
#include "vm/jdk/boot.h"
#include "vm/jdk/exit.h"
#include "vm/jdk/training.h"
#include "vm/support/fatal.h"

namespace nib::image {
namespace {

// Whatever the JDK, an image that holds something of the process that made it is never written.
void checkSavedHeap() {
  for (uintptr_t address = kOldStart; address < heap::oldSpace.top;) {
    const Ref object = Ref::fromAddress(address);
    if (const Problem problem = checkSavable(object)) {
      fatal("cannot make a start-up image of this JDK: {}", problem.message);
    }
    address += heap::sizeOf(object);
  }
}

}  // namespace

Options optionsForMaking(const Options& asked) {
  Options making;
  making.makeImage = asked.makeImage;
  making.javaHome = asked.javaHome;
  making.maximumHeap = kGiB;
  making.properties = placeholderProperties();
  if (!asked.mainModule().empty()) {
    making.properties.push_back({"jdk.module.main", asked.mainModule()});
  }
  return making;
}

void makeImage() {
  // All images of one executable and JDK behave alike, so a seed means the same schedule with each.
  threads::useVirtualTime(threads::kSecond, 1'000'000'000 * threads::kSecond);

  const Result<std::string> propertyNames = bootAndTrain();
  if (propertyNames.failed()) {
    failToBoot();
  }
  checkSavedHeap();
  const Options& making = options();
  const uint64_t fingerprint = fingerprintOf(making.javaHome, making.mainModule());
  if (const Problem problem = writeImageFile(making.makeImage, fingerprint, propertyNames.value())) {
    fatal("{}", problem.message);
  }
  exitVm(0);
}

}  // namespace nib::image
