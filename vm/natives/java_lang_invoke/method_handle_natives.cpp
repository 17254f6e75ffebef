// The natives of java.lang.invoke.
#include "vm/invoke/member_name.h"
#include "vm/natives/java_lang_reflect/members.h"
#include "vm/natives/native.h"
#include "vm/runtime/boxing.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"

namespace nib {
namespace {

constinit InstanceField<Ref> targetOfCallSite{"java/lang/invoke/CallSite", "target"};

void initMember(Ref member, Ref reflected) {
  if (reflected.klass()->name == "java/lang/reflect/Field") {
    bindMemberName(member, fieldOfReflected(reflected));
  } else {
    bindMemberName(member, methodOfExecutable(reflected));
  }
}

Result<Ref> resolveMember(const Handle& member, Class* caller, int32_t /*lookupMode*/, bool isSpeculative) {
  if (!resolveMemberName(member, caller).failed()) {
    return *member;
  }
  if (!isSpeculative || !isPending(errors::kLinkage)) {
    return Thrown{};
  }
  catchException();
  return Ref();
}

Result<Field*> requireField(Ref member, bool isStatic) {
  Field* field = fieldOfMemberName(member);
  if (field == nullptr || field->flags.isStatic() != isStatic) {
    return raise(errors::kInternal, "{}static field required", isStatic ? "" : "non-");
  }
  return field;
}

template <bool kIsStatic>
Result<int64_t> fieldOffset(Ref member) {
  return TRY(requireField(member, kIsStatic))->offset;
}

Result<Class*> staticFieldBase(Ref member) { return TRY(requireField(member, true))->owner; }

// {index, target} for the library's assertions: a field's offset and class, or a method's place in the vtable
// (0 in an interface, -1 if the call does not dispatch) and the member itself.
Result<Ref> getMemberVMInfo(const Handle& member) {
  const Field* field = fieldOfMemberName(member);
  const MemberUse use = useOfMemberName(member);
  int64_t index = -1;
  if (field != nullptr) {
    index = field->offset;
  } else if (use == MemberUse::kInvokeVirtual || use == MemberUse::kInvokeInterface) {
    index = std::max(0, methodOfMemberName(member)->vtableIndex);
  }
  const Handle boxedIndex = TRY(box('J', Slot::of(index)));
  const Ref info = TRY(heap::newArray(known::objectArrayClass, 2));
  info.setElement(0, boxedIndex);
  info.setElement(1, field != nullptr ? field->owner->mirror : *member);
  return info;
}

void setCallSiteTarget(Ref site, Ref target) { targetOfCallSite.set(site, target); }

// The VM's own copies of the library's constants, for an assertion to compare: it publishes none.
int32_t getNamedCon() { return 0; }

Thrown invokeReflectively() {
  return raise(errors::kUnsupportedOperation, "cannot reflectively invoke MethodHandle");
}

// No code depends on a call site's target, so a call site has no context to clear. Bootstrap arguments are
// always resolved before the call, so the library never asks for copyOutBootstrapArguments.
NIB_NATIVES(methodHandleNatives, "java/lang/invoke/MethodHandleNatives", native<initMember>("init"),
            native<expandMemberName>("expand"), native<resolveMember>("resolve"),
            native<fieldOffset<false>>("objectFieldOffset"), native<fieldOffset<true>>("staticFieldOffset"),
            native<staticFieldBase>("staticFieldBase"), native<getMemberVMInfo>("getMemberVMInfo"),
            native<setCallSiteTarget>("setCallSiteTargetNormal"),
            native<setCallSiteTarget>("setCallSiteTargetVolatile"),
            native<nothingToDo>("clearCallSiteContext"), native<getNamedCon>("getNamedCon"));

// The library would make a class for each handle that is called often, so that a JIT compiler sees a
// constant. Here that class gains nothing, and would keep the handle and its target's loader for ever.
NIB_NATIVES(invokerNatives, "java/lang/invoke/Invokers", intrinsic<nothingToDo>("checkCustomized"));

NIB_NATIVES(reflectedHandleNatives, "java/lang/invoke/MethodHandle", native<invokeReflectively>("invoke"),
            native<invokeReflectively>("invokeExact"));

}  // namespace
}  // namespace nib
