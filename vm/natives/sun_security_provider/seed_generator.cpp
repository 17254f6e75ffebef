// The first seed of SHA1PRNG and DRBG. The library would hash the properties, the temporary folder's listing
// and the network cards, which a seeded run could not repeat.
#include "threads/clock.h"
#include "vm/heap/heap.h"
#include "vm/natives/native.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

Result<Ref> getSystemEntropy() {
  constexpr int32_t kSizeOfSha1 = 20;
  const Ref bytes = TRY(heap::newArray(known::byteArrayClass, kSizeOfSha1));
  threads::fillWithEntropy(bytes.elements<std::byte>());
  return bytes;
}

NIB_NATIVES(seedGeneratorNatives, "sun/security/provider/SeedGenerator",
            native<getSystemEntropy>("getSystemEntropy"));

}  // namespace
}  // namespace nib
