#include "vm/jdk/boot.h"

#include <unistd.h>

#include "vm/classes/boot_loader.h"
#include "vm/jdk/exit.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"
#include "vm/support/fatal.h"
#include "vm/threads/main_thread.h"

namespace nib {
namespace {

constinit KnownMethod initPhase1{"java/lang/System", "initPhase1", "()V"};
constinit KnownMethod initPhase2{"java/lang/System", "initPhase2", "(ZZ)I"};
constinit KnownMethod initPhase3{"java/lang/System", "initPhase3", "()V"};
constinit KnownMethod printBootStackTrace{"java/lang/Throwable", "printStackTrace", "()V"};

Status initializeAll(std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    TRY(initialize(requireBootClass(name)));
  }
  return {};
}

// The class initializer stores placeholders, which the VM is to overwrite.
Status setUnsafeConstants() {
  constexpr const char* kOwner = "jdk/internal/misc/UnsafeConstants";
  TRY(initializeAll({kOwner}));
  StaticField<int32_t>(kOwner, "ADDRESS_SIZE0").set(sizeof(void*));
  StaticField<int32_t>(kOwner, "PAGE_SIZE").set(getpagesize());
  StaticField<bool>(kOwner, "UNALIGNED_ACCESS").set(true);
  return {};
}

}  // namespace

Status bootClassLibrary(Status (*afterProperties)()) {
  TRY(initializeAll({"java/lang/Object", "java/lang/String", "java/lang/System", "java/lang/Class"}));
  TRY(setUnsafeConstants());
  TRY(createMainThreadObject());
  TRY(initializeAll({"java/lang/Module", "java/lang/reflect/Method", "java/lang/ref/Finalizer"}));
  TRY(call<void>(initPhase1));
  TRY(afterProperties != nullptr ? afterProperties() : Status());
  TRY(preallocateErrors());
  TRY(initializeAll({"java/lang/invoke/MethodHandle", "java/lang/invoke/MemberName",
                     "java/lang/invoke/MethodHandleNatives"}));
  if (TRY(call<int32_t>(initPhase2, /*printToStderr=*/false, /*printStackTrace=*/false)) != 0) {
    exitVm(1);
  }
  return call<void>(initPhase3);
}

void failToBoot() {
  InstanceField<Ref> message{"java/lang/Throwable", "detailMessage"};
  InstanceField<Ref> cause{"java/lang/Throwable", "cause"};
  const Handle exception = catchException();
  std::string text = "the class library failed to start";
  for (Ref current = exception, previous; current && current != previous;
       previous = std::exchange(current, cause.get(current))) {
    text += fmt::format("\n{}{}", previous ? "Caused by: " : "", current.klass()->externalName());
    text += message.get(current) ? ": " + toUtf8(message.get(current)) : "";
  }
  if (StaticField<Ref>("java/lang/System", "err").get() &&
      !callVirtual<void>(printBootStackTrace, exception).failed()) {
    text.resize(text.find('\n'));
  }
  fatal("{}", text);
}

}  // namespace nib
