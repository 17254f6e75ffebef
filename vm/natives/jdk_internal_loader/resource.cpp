// jdk.internal.loader.Resource: a file or a jar's entry on the class path.
#include "classfile/jar.h"
#include "vm/natives/native.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

constexpr const char* kResource = "jdk/internal/loader/Resource";
constexpr int32_t kUnknownLength = -1;

constinit KnownMethod lengthOfResource{kResource, "getContentLength", "()I"};
constinit KnownMethod nameOfResource{kResource, "getName", "()Ljava/lang/String;"};

// The loaders ask for a buffer before they read a class, and none of the JDK's streams has one. That makes
// this the place to refuse an entry that would inflate to gigabytes.
Result<Ref> refuseIfTooLarge(const Handle& resource) {
  const int32_t length = TRY(callVirtual<int32_t>(lengthOfResource, resource));
  if (length == kUnknownLength || static_cast<uint32_t>(length) <= classfile::kLargestEntry) {
    return Ref();
  }
  const Ref name = TRY(callVirtual<Ref>(nameOfResource, resource));
  return raise(errors::kClassFormat, "{} is larger than nib's limit of {} MiB", toUtf8(name),
               classfile::kLargestEntry / kMiB);
}

}  // namespace

NIB_NATIVES(resourceNatives, kResource, native<refuseIfTooLarge>("getByteBuffer"));

}  // namespace nib
