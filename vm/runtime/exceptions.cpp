#include "vm/runtime/exceptions.h"

#include "vm/classes/boot_loader.h"
#include "vm/runtime/backtrace.h"
#include "vm/runtime/call.h"
#include "vm/runtime/strings.h"
#include "vm/support/fatal.h"
#include "vm/threads/java_thread.h"

namespace nib {
namespace {

// Building an exception runs Java code, which may raise another. More than this is a library that cannot
// work.
constexpr uint8_t kDeepestRaise = 64;

NIB_IMAGE_STATE InstanceField<Ref> messageOfThrowable{"java/lang/Throwable", "detailMessage"};
NIB_IMAGE_STATE InstanceField<Ref> causeOfThrowable{"java/lang/Throwable", "cause"};
NIB_IMAGE_STATE KnownClass outOfMemoryClass{errors::kOutOfMemory.name};
NIB_IMAGE_STATE KnownClass stackOverflowClass{errors::kStackOverflow.name};
NIB_IMAGE_STATE Root spareOutOfMemory;

Result<Ref> constructThrowable(Class* type, const Handle& message) {
  const Symbol init = Symbol::intern("<init>");
  Method* withMessage = type->declaredMethod(init, Symbol::intern("(Ljava/lang/String;)V"));
  Method* plain = type->declaredMethod(init, Symbol::intern("()V"));
  if (withMessage != nullptr && (message || plain == nullptr)) {
    return construct(withMessage, message);
  }
  if (plain == nullptr) {
    fatal("{} has no constructor that the VM can use", type->externalName());
  }
  const Ref exception = TRY(construct(plain));
  messageOfThrowable.set(exception, message);
  return exception;
}

Thrown raiseNew(Class* type, const Handle& message) {
  JavaThread& thread = currentThread();
  if (++thread.raiseDepth > kDeepestRaise) {
    fatal("cannot construct {}: {}", type->externalName(), message ? toUtf8(message) : "");
  }
  thread.pendingException = {};
  const Result<Ref> exception = constructThrowable(type, message);
  --thread.raiseDepth;
  return exception.failed() ? Thrown{} : raise(exception.value());
}

// As in HotSpot, the errors that mean "no room" are made without running any Java code.
Thrown raiseUnconstructed(Class* type, const Handle& message) {
  const Handle error = TRY(heap::newInstance(type));
  messageOfThrowable.set(error, message);
  TRY(fillInBacktrace(error));
  return raise(*error);
}

}  // namespace

Thrown raise(Ref exception) {
  currentThread().pendingException = exception;
  return {};
}

Thrown raise(ErrorType type) { return raiseNew(requireBootClass(type.name), {}); }

Thrown raiseFormatted(ErrorType type, fmt::string_view format, fmt::format_args arguments) {
  const Handle message = TRY(newString(fmt::vformat(format, arguments)));
  return raiseNew(requireBootClass(type.name), message);
}

Thrown raiseCopyOf(Ref exception) {
  if (!exception.klass()->loader->isBoot()) {
    return raise(exception);
  }
  const Handle cause = causeOfThrowable.get(exception) != exception ? causeOfThrowable.get(exception) : Ref();
  const Thrown thrown = raiseNew(exception.klass(), messageOfThrowable.get(exception));
  return cause ? withCause(cause) : thrown;
}

Thrown withCause(Ref cause) {
  if (pendingException() != spareOutOfMemory.get()) {
    causeOfThrowable.set(pendingException(), cause);
  }
  return {};
}

Thrown raiseOutOfMemory(bool canAllocate) {
  JavaThread& thread = currentThread();
  if (!spareOutOfMemory.get()) {
    fatal("the heap is too small for the class library to start; raise -Xmx");
  }
  if (!canAllocate || thread.isRaisingOutOfMemory) {
    return raise(spareOutOfMemory.get());
  }
  thread.isRaisingOutOfMemory = true;
  const Thrown thrown = raiseUnconstructed(outOfMemoryClass, messageOfThrowable.get(spareOutOfMemory.get()));
  thread.isRaisingOutOfMemory = false;
  return thrown;
}

bool isRaisingOutOfMemory() { return currentThread().isRaisingOutOfMemory; }

Thrown raiseStackOverflow() { return raiseUnconstructed(stackOverflowClass, {}); }

Status preallocateErrors() {
  TRY(initialize(outOfMemoryClass));
  TRY(initialize(stackOverflowClass));
  // These wrap or follow a StackOverflowError, so they are first needed where there is no room to initialize
  // them.
  for (const char* name : {errors::kNoClassDefFound.name, "java/lang/ExceptionInInitializerError",
                           "java/lang/reflect/InvocationTargetException"}) {
    TRY(initialize(requireBootClass(name)));
  }
  const Handle message = TRY(newString("Java heap space"));
  spareOutOfMemory.set(TRY(heap::newInstance(outOfMemoryClass)));
  messageOfThrowable.set(spareOutOfMemory.get(), message);
  return {};
}

Ref pendingException() { return currentThread().pendingException; }

bool isPending(ErrorType type) {
  return pendingException() && pendingException().klass()->isSubtypeOf(requireBootClass(type.name));
}

Ref catchException() { return std::exchange(currentThread().pendingException, {}); }

}  // namespace nib
