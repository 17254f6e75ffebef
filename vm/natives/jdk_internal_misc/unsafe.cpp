// Unsafe's view of object layout, and its blocks of memory. The Java half has checked the arguments.
#include <array>
#include <bit>
#include <cstdlib>
#include <cstring>

#include "threads/work.h"
#include "vm/classes/linking.h"
#include "vm/intrinsics/array_views.h"
#include "vm/natives/java_lang_reflect/members.h"
#include "vm/natives/native.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

uint8_t* locateBlock(Ref object, int64_t offset) {
  return reinterpret_cast<uint8_t*>((object ? object.address() : 0) + offset);
}

// NOLINTBEGIN(cppcoreguidelines-no-malloc): Java code owns these blocks.
int64_t reallocateMemory(Ref /*unsafe*/, int64_t address, int64_t size) {
  return reinterpret_cast<int64_t>(std::realloc(reinterpret_cast<void*>(address), size));
}

int64_t allocateMemory(Ref unsafe, int64_t size) { return reallocateMemory(unsafe, 0, size); }
void freeMemory(Ref /*unsafe*/, int64_t address) { std::free(reinterpret_cast<void*>(address)); }
// NOLINTEND(cppcoreguidelines-no-malloc)

void setMemory(Ref /*unsafe*/, Ref object, int64_t offset, int64_t size, int8_t value) {
  threads::chargeWork(size);
  std::memset(locateBlock(object, offset), value, size);
}

void copyMemory(Ref /*unsafe*/, Ref from, int64_t fromOffset, Ref to, int64_t toOffset, int64_t size) {
  threads::chargeWork(size);
  std::memmove(locateBlock(to, toOffset), locateBlock(from, fromOffset), size);
}

// Whole blocks first, which the compiler turns into vector instructions.
template <class Element, size_t kBlockLength = 16 / sizeof(Element)>
void reverseEach(std::span<uint8_t> bytes) {
  for (std::array<Element, kBlockLength> block{}; bytes.size() >= sizeof block;
       bytes = bytes.subspan(sizeof block)) {
    std::memcpy(block.data(), bytes.data(), sizeof block);
    for (Element& element : block) {
      element = sizeof element == 2 ? std::rotl(element, 8) : withBytesReversed(element);
    }
    std::memcpy(bytes.data(), block.data(), sizeof block);
  }
  if constexpr (kBlockLength > 1) {
    reverseEach<Element, 1>(bytes);
  }
}

void copySwapMemory(Ref unsafe, Ref from, int64_t fromOffset, Ref to, int64_t toOffset, int64_t size,
                    int64_t elementSize) {
  copyMemory(unsafe, from, fromOffset, to, toOffset, size);
  const auto reverse = elementSize == 2   ? reverseEach<uint16_t>
                       : elementSize == 4 ? reverseEach<uint32_t>
                                          : reverseEach<uint64_t>;
  reverse({locateBlock(to, toOffset), static_cast<size_t>(size)});
}

template <bool kIsStatic>
Result<int64_t> fieldOffset(Ref /*unsafe*/, Ref reflected) {
  const Field* field = fieldOfReflected(reflected);
  if (field->flags.isStatic() != kIsStatic) {
    return raise(errors::kIllegalArgument);
  }
  return field->offset;
}

Result<int64_t> namedFieldOffset(Ref /*unsafe*/, Class* klass, Ref name) {
  const std::string text = toModifiedUtf8(name);
  const Field* field = klass->declaredField(text);
  if (field == nullptr) {
    return raise(errors::kInternal, "{}", text);
  }
  return field->offset;
}

Result<Ref> staticFieldBase(Ref unsafe, Ref reflected) {
  TRY(fieldOffset<true>(unsafe, reflected));
  return fieldOfReflected(reflected)->owner->mirror;
}

Result<int32_t> arrayIndexScale(Ref /*unsafe*/, Class* klass) {
  if (!klass->isArray()) {
    return raise(errors::kIllegalArgument, "{} is not an array class", klass->externalName());
  }
  return 1 << klass->elementShift;
}

Result<int32_t> arrayBaseOffset(Ref unsafe, Class* klass) {
  TRY(arrayIndexScale(unsafe, klass));
  return kArrayDataOffset;
}

bool shouldBeInitialized(Ref /*unsafe*/, Class* klass) { return !klass->isInitialized(); }
Status ensureClassInitialized(Ref /*unsafe*/, Class* klass) { return initialize(klass); }

Status throwException(Ref /*unsafe*/, Ref exception) {
  return exception ? raise(exception) : raise(errors::kNullPointer);
}

int32_t getLoadAverage(Ref /*unsafe*/, Ref averages, int32_t count) {
  return getloadavg(averages.elements<double>().data(), count);
}

NIB_NATIVES(unsafeNatives, "jdk/internal/misc/Unsafe", intrinsic<allocateMemory>("allocateMemory0"),
            intrinsic<reallocateMemory>("reallocateMemory0"), intrinsic<freeMemory>("freeMemory0"),
            intrinsic<setMemory>("setMemory0"), intrinsic<copyMemory>("copyMemory0"),
            intrinsic<copySwapMemory>("copySwapMemory0"), native<fieldOffset<false>>("objectFieldOffset0"),
            native<namedFieldOffset>("objectFieldOffset1"), native<fieldOffset<true>>("staticFieldOffset0"),
            native<staticFieldBase>("staticFieldBase0"), native<arrayBaseOffset>("arrayBaseOffset0"),
            native<arrayIndexScale>("arrayIndexScale0"),
            intrinsic<shouldBeInitialized>("shouldBeInitialized0"),
            native<ensureClassInitialized>("ensureClassInitialized0"),
            native<throwException>("throwException"), native<getLoadAverage>("getLoadAverage0"));

}  // namespace
}  // namespace nib
