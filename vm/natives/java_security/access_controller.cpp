// The protection domains on a thread's stack.
#include <vector>

#include "vm/natives/native.h"
#include "vm/runtime/arrays.h"
#include "vm/runtime/call.h"
#include "vm/runtime/stack_walker.h"

namespace nib {
namespace {

// The registers of AccessController.executePrivileged(action, context, caller), which is never inlined.
constexpr size_t kContextRegister = 1;
constexpr size_t kCallerRegister = 2;

constexpr const char* kContext = "java/security/AccessControlContext";
NIB_IMAGE_STATE KnownClass controllerClass{"java/security/AccessController"};
NIB_IMAGE_STATE KnownClass contextClass{kContext};
NIB_IMAGE_STATE KnownClass domainClass{"java/security/ProtectionDomain"};
NIB_IMAGE_STATE InstanceField<Ref> domainsOfContext{kContext, "context"};
NIB_IMAGE_STATE InstanceField<Ref> privilegedContextOfContext{kContext, "privilegedContext"};
NIB_IMAGE_STATE InstanceField<bool> isPrivilegedOfContext{kContext, "isPrivileged"};
NIB_IMAGE_STATE InstanceField<bool> isAuthorizedOfContext{kContext, "isAuthorized"};
NIB_IMAGE_STATE InstanceField<Ref> domainOfMirror{"java/lang/Class", "protectionDomain"};
NIB_IMAGE_STATE InstanceField<Ref> inheritedContextOfThread{"java/lang/Thread",
                                                            "inheritedAccessControlContext"};

Ref getProtectionDomain(Class* klass) { return domainOfMirror.get(klass->mirror); }

// The domains from the top of the stack down to the caller of the newest doPrivileged. Null stands for
// privileged system code.
Result<Ref> getStackAccessControlContext() {
  std::vector<Class*> classes;  // one for each run of frames with the same domain
  bool isPrivileged = false;
  Handle privilegedContext;
  Ref previous;
  for (StackWalker frame(currentThread()); !isPrivileged && frame.next();) {
    Class* klass = frame.method()->owner;
    if (klass == controllerClass.get() && frame.method()->name == "executePrivileged") {
      const Slot* registers = frame.physicalFrame().registers;
      isPrivileged = true;
      privilegedContext = registers[kContextRegister].as<Ref>();
      if (const Ref caller = registers[kCallerRegister].as<Ref>()) {
        klass = classOfMirror(caller);
      }
    }
    if (const Ref domain = getProtectionDomain(klass); domain && domain != previous) {
      classes.push_back(klass);
      previous = domain;
    }
  }
  if (classes.empty() && isPrivileged && !privilegedContext) {
    return Ref();
  }

  TRY(initialize(contextClass));
  const Handle context = TRY(heap::newInstance(contextClass));
  privilegedContextOfContext.set(context, privilegedContext);
  isPrivilegedOfContext.set(context, isPrivileged);
  isAuthorizedOfContext.set(context, true);
  if (!classes.empty()) {
    const Ref domains = TRY(newArrayOf(
        domainClass, classes, [](Class* klass) -> Result<Ref> { return getProtectionDomain(klass); }));
    domainsOfContext.set(context, domains);
  }
  return *context;
}

Ref getInheritedAccessControlContext() { return inheritedContextOfThread.get(currentThread().object); }

// Being passed to a call is what keeps a register alive.
void keepRegisterAlive(Ref /*value*/) {}

NIB_NATIVES(accessControllerNatives, "java/security/AccessController",
            native<getProtectionDomain>("getProtectionDomain"),
            native<getStackAccessControlContext>("getStackAccessControlContext"),
            native<getInheritedAccessControlContext>("getInheritedAccessControlContext"),
            intrinsic<keepRegisterAlive>("ensureMaterializedForStackWalk"));
NIB_NATIVES(classDomainNatives, "java/lang/Class", native<getProtectionDomain>("getProtectionDomain0"));

}  // namespace
}  // namespace nib
