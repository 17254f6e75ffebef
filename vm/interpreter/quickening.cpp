#include "vm/interpreter/quickening.h"

#include <forward_list>

#include "classfile/descriptors.h"
#include "vm/classes/linking.h"
#include "vm/classes/loader.h"
#include "vm/classes/lookup.h"
#include "vm/classes/resolution.h"
#include "vm/interpreter/early_resolution.h"
#include "vm/interpreter/method_handles.h"
#include "vm/interpreter/slow_paths.h"
#include "vm/interpreter/string_layout.h"
#include "vm/invoke/linkage.h"
#include "vm/natives/native.h"
#include "vm/runtime/boxing.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/known.h"
#include "vm/threads/synchronization.h"
#include "vm/translator/flow.h"

namespace nib {
namespace {

using classfile::Opcode;
using classfile::Tag;

// One bytecode instruction that names a constant.
struct SymbolicUse {
  Method* method;
  uint32_t offset;
  Opcode opcode;
  uint16_t index;

  SymbolicUse(Method* user, classfile::Bytes bytecode, uint32_t at)
      : method(user),
        offset(at),
        opcode(classfile::opcodeAt(bytecode, at)),
        index(translator::poolIndexAt(bytecode, at)) {}

  Class* owner() const { return method->owner; }
  bool isCall() const { return isBetween(opcode, Opcode::kInvokevirtual, Opcode::kInvokedynamic); }
  bool hasReceiver() const { return opcode != Opcode::kInvokestatic && opcode != Opcode::kInvokedynamic; }
  std::string_view descriptor() const { return owner()->pool.dynamic(index).descriptor; }

  // These need the constant to be resolved.
  template <class T>
  T* resolved() const {
    return fromShortAddress<T>(owner()->resolved[index]);
  }
  Class* namedClass() const {
    return fromShortAddress<Class>(owner()->resolved[owner()->pool.firstIndex(index)]);
  }

  CallSite& callSite() const {
    CallSite* site = method->callSites;
    while (site != nullptr && site->bytecodeOffset != offset) {
      site = site->next;
    }
    if (site == nullptr) {
      site = metadata::make<CallSite>();
      site->bytecodeOffset = offset;
      site->next = std::exchange(method->callSites, site);
    }
    return *site;
  }
};

bool isSignaturePolymorphic(const Method* method) {
  return method->flags.isNative() && lookUpSignaturePolymorphic(method->owner, method->name) == method;
}

bool isMethodHandlePrimitive(const Method* method) {
  return method->name == "invokeBasic" || method->name.view().starts_with("linkTo");
}

void findMethodHandleOffsets() {
  if (methodHandleOffsets.form == 0) {
    const auto offsetOf = [](const char* owner, const char* name) {
      return findInstanceField(KnownClass(owner), owner, name);
    };
    methodHandleOffsets = {offsetOf("java/lang/invoke/MethodHandle", "form"),
                           offsetOf("java/lang/invoke/LambdaForm", "vmentry"),
                           offsetOf("java/lang/invoke/MemberName", "vmTarget")};
  }
}

// JVMS 5.4.3.6: of two threads that link a site, the first to finish decides.
template <class Link>
Status linkSiteOnce(const SymbolicUse& use, Link link) {
  const uint64_t key = uint64_t{shortAddress(use.method)} << 16 | use.offset;
  if (use.callSite().target != 0) {
    return {};
  }
  TRY(repeatFailure(use.owner(), key));
  const Housekeeping housekeeping;
  const Result<Linkage> linkage = link();
  if (use.callSite().target != 0) {
    catchException();
  } else if (linkage.failed()) {
    return rememberFailure(use.owner(), key);
  } else {
    TRY(repeatFailure(use.owner(), key));
    use.callSite().target = shortAddress(linkage.value().target);
    use.callSite().appendix = linkage.value().appendix;
  }
  return {};
}

// Each of the resolve functions gives the class that the instruction initializes, if any.

Result<Class*> resolveFieldUse(const SymbolicUse& use) {
  constexpr std::array kUses{MemberUse::kGetStatic, MemberUse::kPutStatic, MemberUse::kGetField,
                             MemberUse::kPutField};
  const Field* field = TRY(resolveField(use.owner(), use.index));
  TRY(checkUse(field, kUses[use.opcode - Opcode::kGetstatic]));
  const bool isStatic = field->flags.isStatic();
  if (field->flags.isFinal() && (use.opcode == Opcode::kPutstatic || use.opcode == Opcode::kPutfield)) {
    const char* initializer = isStatic ? "<clinit>" : "<init>";
    const auto refuse = [&](const std::string& place) {
      return raise(errors::kIllegalAccess,
                   "Update to {}static final field {}.{} attempted from a different {}",
                   isStatic ? "" : "non-", field->owner->externalName(), field->name, place);
    };
    if (field->owner != use.owner()) {
      return refuse(fmt::format("class ({}) than the field's declaring class", use.owner()->externalName()));
    }
    if (use.owner()->majorVersion >= 53 && use.method->name != initializer) {
      return refuse(
          fmt::format("method ({}) than the initializer method {} ", use.method->name, initializer));
    }
  }
  return isStatic ? field->owner : nullptr;
}

Result<Class*> resolveCall(const SymbolicUse& use) {
  if (use.opcode == Opcode::kInvokedynamic) {
    TRY(linkSiteOnce(use, [&] { return linkInvokeDynamic(use.owner(), use.index); }));
    return nullptr;
  }
  constexpr std::array kUses{MemberUse::kInvokeVirtual, MemberUse::kInvokeSpecial, MemberUse::kInvokeStatic,
                             MemberUse::kInvokeInterface};
  Method* callee = TRY(resolveMethod(use.owner(), use.index));
  TRY(checkUse(callee, kUses[use.opcode - Opcode::kInvokevirtual]));
  if (isSignaturePolymorphic(callee) && !isMethodHandlePrimitive(callee)) {
    TRY(linkSiteOnce(use, [&] {
      return linkSignaturePolymorphic(use.owner(), use.namedClass(), callee->name,
                                      Symbol::intern(use.descriptor()));
    }));
  } else if (use.opcode == Opcode::kInvokespecial) {
    TRY(selectSpecial(use.owner(), use.namedClass(), callee));
  }
  return use.opcode == Opcode::kInvokestatic ? callee->owner : nullptr;
}

Result<Class*> resolveUse(const SymbolicUse& use) {
  if (use.isCall()) {
    return resolveCall(use);
  }
  switch (use.owner()->pool.tag(use.index)) {
    case Tag::kFieldRef:
      return resolveFieldUse(use);
    case Tag::kString:
      TRY(resolveString(use.owner(), use.index));
      return nullptr;
    case Tag::kClass:
      break;
    default:
      TRY(resolveDynamicConstant(use.owner(), use.index));
      return nullptr;
  }
  Class* klass = TRY(resolveClass(use.owner(), use.index));
  if (use.opcode == Opcode::kNew && klass->flags.isAbstract()) {
    return raise(errors::kInstantiation, "{}", klass->externalName());
  }
  return use.opcode == Opcode::kNew ? klass : nullptr;
}

// Whether the instruction can do without a check that the class is initialized.
Result<bool> resolveAndInitialize(const SymbolicUse& use) {
  Class* klass = TRY(resolveUse(use));
  if (klass == nullptr) {
    return true;
  }
  TRY(initialize(klass));
  // A thread that runs a static method has been let into its class already.
  return klass->isInitialized() || (klass == use.owner() && use.method->flags.isStatic());
}

// The reference map of a call leaves out its arguments, so Handles have to keep them.
class KeptArguments {
 public:
  KeptArguments(const SymbolicUse& use, Pc pc, Slot* registers) {
    if (!use.isCall()) {
      return;
    }
    const uint16_t* argument = pc->arguments();
    if (use.hasReceiver()) {
      keep(registers[*argument++]);
    }
    for (const std::string_view type : classfile::Parameters(use.descriptor())) {
      if (classfile::basicType(type) == 'L') {
        keep(registers[*argument]);
      }
      argument += classfile::slotCount(type[0]);
    }
  }
  KeptArguments(const KeptArguments&) = delete;
  ~KeptArguments() {
    for (const auto& [slot, object] : kept_) {
      *slot = Slot::of(*object);
    }
  }

 private:
  void keep(Slot& slot) { kept_.emplace_front(&slot, slot.as<Ref>()); }

  std::forward_list<std::pair<Slot*, Handle>> kept_;
};

Operation bindConstant(const SymbolicUse& use, Instruction& operands) {
  const uint32_t resolved = use.owner()->resolved[use.index];
  if (use.owner()->pool.tag(use.index) == Tag::kClass) {
    operands.setWide(use.resolved<Class>()->mirror.bits());
    return Operation::kConstant;
  }
  if (translator::typeOfConstant(use.owner()->pool, use.index) != 'L') {
    operands.setWide(unbox(*reinterpret_cast<Ref*>(kHeapBase + resolved)).bits);
    return Operation::kConstant;
  }
  operands.constant = resolved;
  return Operation::kGetStaticWord;
}

Operation bindField(const SymbolicUse& use, Instruction& operands) {
  const Field* field = use.resolved<Field>();
  const bool isStatic = field->flags.isStatic();
  operands.constant = isStatic ? addressOfStatic(field) - kHeapBase : field->offset;
  return accessOperation(isStatic ? Operation::kGetStaticByte : Operation::kGetFieldByte, field->type,
                         use.opcode == Opcode::kPutstatic || use.opcode == Opcode::kPutfield);
}

Operation withArgumentsOf(const Method* callee, Operation first) {
  return first + std::min<size_t>(callee->argumentSlots, kManyArguments);
}

Operation bindExactCall(Method* callee, Instruction& operands) {
  bindNatives(callee);
  operands.constant = shortAddress(callee);
  if (callee->owner == known::stringClass && (callee->name == "length" || callee->name == "charAt")) {
    stringOffsets = {callee->owner->declaredField("value")->offset,
                     callee->owner->declaredField("coder")->offset};
    return callee->name == "length" ? Operation::kStringLength : Operation::kStringCharAt;
  }
  return withArgumentsOf(callee, callee->intrinsic != 0     ? Operation::kCallIntrinsic0
                                 : callee->flags.isStatic() ? Operation::kCallStatic0
                                                            : Operation::kCallSpecial0);
}

Operation bindCall(const SymbolicUse& use, Instruction& operands) {
  auto* callee = use.opcode == Opcode::kInvokedynamic ? nullptr : use.resolved<Method>();
  if (callee != nullptr && isSignaturePolymorphic(callee) && isMethodHandlePrimitive(callee)) {
    findMethodHandleOffsets();
    operands.constant = classfile::parameterSlots(use.descriptor());
    if (callee->name == "invokeBasic") {
      return Operation::kInvokeBasic;
    }
    const bool selects = callee->name == "linkToVirtual" || callee->name == "linkToInterface";
    return selects ? Operation::kLinkToVirtual : Operation::kLinkToStatic;
  }
  if (callee == nullptr || isSignaturePolymorphic(callee)) {
    const CallSite& site = use.callSite();
    operands.constant = shortAddress(&site);
    return site.appendix.offset() != 0 ? Operation::kCallWithAppendix
                                       : bindExactCall(fromShortAddress<Method>(site.target), operands);
  }
  if (use.opcode == Opcode::kInvokespecial) {
    return bindExactCall(selectSpecial(use.owner(), use.namedClass(), callee).value(), operands);
  }
  if (use.opcode == Opcode::kInvokeinterface || (callee->owner->isInterface() && !callee->flags.isStatic())) {
    CallSite& site = use.callSite();
    site.resolved = callee;
    site.interface = use.namedClass();
    operands.constant = shortAddress(&site);
    return withArgumentsOf(callee, Operation::kCallInterface0);
  }
  if (callee->vtableIndex == Method::kNotVirtual || callee->flags.isFinal() ||
      use.namedClass()->flags.isFinal()) {
    return bindExactCall(callee, operands);
  }
  operands.constant = callee->vtableIndex;
  return withArgumentsOf(callee, Operation::kCallVirtual0);
}

void markBound(Method* method, uint32_t offset) {
  if (method->boundOffsets == nullptr) {
    method->boundOffsets = metadata::makeArray<uint8_t>(method->bytecode().bytecode.size() / 8 + 1).data();
  }
  method->boundOffsets[offset / 8] |= 1 << (offset % 8);
}

Continuation resumeAfterResolving(Continuation next) {
  resolvedHandler = next.pc()->handler;
  return next;
}

}  // namespace

NIB_IMAGE_STATE MethodHandleOffsets methodHandleOffsets{};
NIB_IMAGE_STATE StringOffsets stringOffsets{};
constinit uint32_t resolvedHandler = 0;

void bindArrayClass(const Class* arrayClass, Instruction& operands) {
  operands.constant = shortAddress(arrayClass);
  operands.third = arrayClass->elementShift;
}

Operation bindOperands(Method* method, classfile::Bytes bytecode, uint32_t offset, Instruction& operands) {
  const SymbolicUse use(method, bytecode, offset);
  if (use.opcode <= Opcode::kLdc2W) {
    return bindConstant(use, operands);
  }
  if (use.opcode <= Opcode::kPutfield) {
    return bindField(use, operands);
  }
  if (use.isCall()) {
    return bindCall(use, operands);
  }
  auto* klass = use.resolved<Class>();
  operands.constant = shortAddress(klass);
  switch (use.opcode) {
    case Opcode::kNew:
      operands.setImmediate(klass->hasFinalizer ? UINT32_MAX : klass->instanceSize);
      return Operation::kNew;
    case Opcode::kAnewarray:
      bindArrayClass(arrayClassOf(klass), operands);
      return Operation::kNewArray;
    case Opcode::kMultianewarray:
      return Operation::kNewMultiArray;
    default:
      return use.opcode == Opcode::kCheckcast ? Operation::kCheckCast : Operation::kInstanceOf;
  }
}

Status resolveEarly(Method* method, uint32_t offset) {
  const Class* klass = TRY(resolveUse(SymbolicUse(method, method->bytecode().bytecode, offset)));
  if (klass == nullptr || klass->isInitialized() || (klass == method->owner && method->flags.isStatic())) {
    markBound(method, offset);
  }
  return {};
}

Continuation resolveInstruction(Pc pc, Slot* registers) {
  stopAt(pc, registers);
  const auto [method, offset] = siteOf(pc, registers);
  const classfile::Bytes bytecode = method->bytecode().bytecode;
  const SymbolicUse use(method, bytecode, offset);

  // JVMS 6.5: null passes checkcast and fails instanceof without the class being resolved.
  if (isBetween(use.opcode, Opcode::kCheckcast, Opcode::kInstanceof) && !registers[pc->first].as<Ref>() &&
      use.resolved<Class>() == nullptr) {
    registers[pc->result] = Slot{};
    return resumeAfterResolving({pc + 1, registers});
  }
  const Result<bool> isFinalForm = [&] {
    const KeptArguments arguments(use, pc, registers);
    return resolveAndInitialize(use);
  }();
  if (isFinalForm.failed()) {
    return resumeAfterResolving(unwind());
  }

  auto& instruction = const_cast<Instruction&>(*pc);
  resolvedHandler = handlerOf(bindOperands(method, bytecode, offset, instruction));
  if (isFinalForm.value()) {
    instruction.handler = resolvedHandler;
    markBound(method, offset);
    codeContaining(Frame{registers, pc}.method(), pc)->isStale = true;
  }
  return {pc, registers};
}

}  // namespace nib
