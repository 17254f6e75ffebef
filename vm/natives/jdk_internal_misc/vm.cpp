// jdk.internal.misc.VM, and CDS, which learns here that HotSpot's class archive is not in use.
#include <unistd.h>

#include "vm/classes/loader.h"
#include "vm/jdk/properties.h"
#include "vm/natives/native.h"
#include "vm/runtime/stack_walker.h"
#include "vm/threads/main_thread.h"

namespace nib {
namespace {

bool isReflectionOrPlatformLoader(Ref loader) {
  return loader.klass()->name == "jdk/internal/loader/ClassLoaders$PlatformClassLoader" ||
         loader.klass()->name == "jdk/internal/reflect/DelegatingClassLoader";
}

Ref latestUserDefinedLoader() {
  for (StackWalker frame(currentThread()); frame.next();) {
    if (const Ref loader = frame.method()->owner->loader->object.get();
        loader && !isReflectionOrPlatformLoader(loader)) {
      return loader;
    }
  }
  return {};
}

template <auto kSystemCall>
int64_t processIdentity() {
  return kSystemCall();
}

// Nanoseconds from a given second of the epoch until now; -1 if that is more than 2^32 seconds.
int64_t nanoTimeAdjustment(int64_t second) {
  constexpr int64_t kBillion = 1'000'000'000;
  constexpr int64_t kLongestSpan = int64_t{1} << 32;
  const int64_t now = wallClockNanoseconds();
  if (second <= now / kBillion - kLongestSpan || second >= now / kBillion + kLongestSpan) {
    return -1;
  }
  return now - second * kBillion;
}

Result<Ref> runtimeArguments() { return decodePlatformTexts(options().vmArguments); }

bool usesClassArchive() { return false; }

// Zero leaves ImmutableCollections to take its salt from the clock.
int64_t seedForClassArchive() { return 0; }

}  // namespace

NIB_NATIVES(vmNatives, "jdk/internal/misc/VM", native<nothingToDo>("initialize"),
            native<latestUserDefinedLoader>("latestUserDefinedLoader0"),
            native<processIdentity<getuid>>("getuid"), native<processIdentity<geteuid>>("geteuid"),
            native<processIdentity<getgid>>("getgid"), native<processIdentity<getegid>>("getegid"),
            native<nanoTimeAdjustment>("getNanoTimeAdjustment"),
            native<runtimeArguments>("getRuntimeArguments"));

NIB_NATIVES(classArchiveNatives, "jdk/internal/misc/CDS", native<usesClassArchive>("isDumpingClassList0"),
            native<usesClassArchive>("isDumpingArchive0"), native<usesClassArchive>("isSharingEnabled0"),
            native<nothingToDo>("initializeFromArchive"),
            native<seedForClassArchive>("getRandomSeedForDumping"));

}  // namespace nib
