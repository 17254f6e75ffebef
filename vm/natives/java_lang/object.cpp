// java.lang.Object, apart from waiting, and the natives of the classes that wrap a value.
#include <cstring>

#include "vm/heap/heap.h"
#include "vm/natives/native.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/identity_hash.h"
#include "vm/runtime/known.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

constinit KnownClass cloneableInterface{"java/lang/Cloneable"};

Class* getClass(Ref self) { return self.klass(); }

bool isCloneable(const Class* klass) {
  return klass->isArray() ||
         (klass->isSubtypeOf(cloneableInterface) && klass->referenceKind == ReferenceKind::kNone);
}

// The copy is young, so it needs no write barrier.
std::optional<Ref> tryClone(Ref self) {
  const Class* klass = self.klass();
  const size_t size = heap::sizeOf(self);
  const Ref copy =
      isCloneable(klass) && !klass->hasFinalizer ? heap::tryAllocate(self.classAddress(), size) : Ref();
  if (!copy) {
    return {};
  }
  std::memcpy(&copy.at<char>(kHeaderSize), &self.at<char>(kHeaderSize), size - kHeaderSize);
  return copy;
}

Result<Ref> cloneObject(Ref self) {
  if (!isCloneable(self.klass())) {
    return raise(errors::kCloneNotSupported, "{}", self.klass()->externalName());
  }
  return heap::clone(self);
}

// A slot holds a floating-point number as its bits.
template <class Bits>
Bits sameBits(Bits bits) {
  return bits;
}

bool isBigEndian() { return std::endian::native == std::endian::big; }
bool supportsLongCompareAndSet() { return true; }

NIB_NATIVES(objectNatives, "java/lang/Object", intrinsic<getClass>("getClass"),
            intrinsic<identityHash>("hashCode"), intrinsic<tryClone>("clone"), native<cloneObject>("clone"));
NIB_NATIVES(identityHashNatives, "java/lang/System", intrinsic<identityHash>("identityHashCode"));
NIB_NATIVES(internNatives, "java/lang/String", native<intern>("intern"));
NIB_NATIVES(byteOrderNatives, "java/lang/StringUTF16", intrinsic<isBigEndian>("isBigEndian"));
NIB_NATIVES(floatNatives, "java/lang/Float", intrinsic<sameBits<int32_t>>("floatToRawIntBits"),
            intrinsic<sameBits<int32_t>>("intBitsToFloat"));
NIB_NATIVES(doubleNatives, "java/lang/Double", intrinsic<sameBits<int64_t>>("doubleToRawLongBits"),
            intrinsic<sameBits<int64_t>>("longBitsToDouble"));
NIB_NATIVES(atomicLongNatives, "java/util/concurrent/atomic/AtomicLong",
            native<supportsLongCompareAndSet>("VMSupportsCS8"));

}  // namespace
}  // namespace nib
