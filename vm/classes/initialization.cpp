// The initialization procedure of JVMS 5.5. VM code is atomic, so it needs no initialization lock.
#include <algorithm>
#include <map>

#include "vm/classes/linking.h"
#include "vm/classes/resolution.h"
#include "vm/heap/unloading.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"
#include "vm/support/metadata.h"
#include "vm/threads/java_thread.h"
#include "vm/threads/synchronization.h"
#include "vm/threads/wait_queue.h"

namespace nib {
namespace {

constexpr const char* kInitializerError = "java/lang/ExceptionInInitializerError";

constinit KnownMethod wrapInitializerFailure{kInitializerError, "<init>", "(Ljava/lang/Throwable;)V"};
constinit KnownMethod describeInitializerFailure{kInitializerError, "<init>", "(Ljava/lang/String;)V"};
constinit KnownMethod getFailureTrace{"java/lang/Throwable", "getStackTrace",
                                      "()[Ljava/lang/StackTraceElement;"};
constinit InstanceField<Ref> traceOfFailure{"java/lang/Throwable", "stackTrace"};
constinit InstanceField<Ref> messageOfFailure{"java/lang/Throwable", "detailMessage"};
constinit InstanceField<Ref> nameOfFailedThread{"java/lang/Thread", "name"};

struct Initialization {
  const Class* klass;
  const JavaThread* thread;
};

NIB_IMAGE_STATE InImage<MetaVector<Initialization>> initializations;
NIB_IMAGE_STATE
InImage<std::map<const Class*, Root, std::less<>, MetaAllocator<std::pair<const Class* const, Root>>>>
    failureCauses;
constinit WaitQueue initializationWaiters;

auto initializationOf(const Class* klass) {
  return std::ranges::find(*initializations, klass, &Initialization::klass);
}

// JVMS 4.7.2
Status setConstantValue(const Field& field) {
  Class* klass = field.owner;
  const auto body = field.attributes.find(klass->pool, "ConstantValue");
  if (!body) {
    return {};
  }
  const uint16_t index = classfile::readU2(body->data());
  if (field.type == 'L') {
    const Ref string = TRY(resolveString(klass, index));
    klass->mirror.set(field.offset, string);
    return {};
  }
  const size_t size = size_t{1} << sizeShiftOf(field.type);
  int64_t value = size == sizeof(int64_t) ? klass->pool.longValue(index) : klass->pool.intValue(index);
  value &= field.type == 'Z' ? 1 : -1;
  __builtin_memcpy(&klass->mirror.at<char>(field.offset), &value, size);
  return {};
}

Status initializeInterfacesWithDefaults(const Class* klass) {
  for (Class* interface : klass->interfaces) {
    const auto isDue = [](const Class* other) { return other->hasDefaultMethods && !other->isInitialized(); };
    if (std::ranges::any_of(interface->allInterfaces, isDue)) {
      TRY(initializeInterfacesWithDefaults(interface));
    }
    if (interface->hasDefaultMethods) {
      TRY(initialize(interface));
    }
  }
  return {};
}

Status runInitializers(Class* klass) {
  for (const Field& field : klass->fields) {
    if (field.flags.isStatic()) {
      TRY(setConstantValue(field));
    }
  }
  if (klass->super != nullptr && !klass->isInterface()) {
    TRY(initialize(klass->super));
    TRY(initializeInterfacesWithDefaults(klass));
  }
  for (Method& method : klass->methods) {
    if (method.isClassInitializer() && method.flags.isStatic() && method.descriptor == "()V") {
      TRY(invoke(&method, {}));
    }
  }
  return {};
}

// What later users of the class are told about why it failed.
Status recordFailure(const Class* klass, const Handle& failure) {
  const Ref message = messageOfFailure.get(failure);
  const std::string text = fmt::format("Exception {}{} [in thread \"{}\"]", failure->klass()->externalName(),
                                       message ? ": " + toUtf8(message) : "",
                                       toUtf8(nameOfFailedThread.get(currentThread().object)));
  const Handle trace = TRY(call<Ref>(getFailureTrace, failure));
  const Ref description = TRY(newString(text));
  const Ref cause = TRY(construct(describeInitializerFailure, description));
  traceOfFailure.set(cause, trace);
  (*failureCauses)[klass] = heap::keepWithLoader(klass->loader, cause);
  return {};
}

Thrown raiseInitializerFailure(const Class* klass) {
  const bool isError = isPending(errors::kError);
  const Handle failure = catchException();
  if (currentThread().object && recordFailure(klass, failure).failed()) {
    catchException();
  }
  return raise(isError ? *failure : TRY(construct(wrapInitializerFailure, failure)));
}

}  // namespace

Status initializeSlowly(Class* klass) {
  if (beforeInitializing != nullptr) [[unlikely]] {
    beforeInitializing(*klass);
  }
  TRY(link(klass));
  while (klass->state == ClassState::kInitializing) {
    if (initializationOf(klass)->thread == &currentThread()) {
      return {};
    }
    initializationWaiters.wait();
  }
  if (klass->state == ClassState::kInitialized) {
    return {};
  }
  if (klass->state == ClassState::kErroneous) {
    const Thrown thrown =
        raise(errors::kNoClassDefFound, "Could not initialize class {}", klass->externalName());
    return failureCauses->contains(klass) ? withCause((*failureCauses)[klass].get()) : thrown;
  }
  // Checked first, so that the class can be tried again from a shallower stack.
  if (!hasNativeStackRoom()) {
    return raiseStackOverflow();
  }

  klass->state = ClassState::kInitializing;
  initializations->push_back({klass, &currentThread()});
  SynchronizationListener* listener = synchronizationListener;
  if (listener != nullptr) [[unlikely]] {
    listener->initializing(*klass);
  }
  // The cause of a failure is recorded before other threads learn of it.
  const Status outcome = runInitializers(klass).failed() ? raiseInitializerFailure(klass) : Status();
  if (listener != nullptr) [[unlikely]] {
    listener->initialized(*klass);
  }
  klass->state = outcome.failed() ? ClassState::kErroneous : ClassState::kInitialized;
  initializations->erase(initializationOf(klass));
  initializationWaiters.wakeAll();
  return outcome;
}

}  // namespace nib
