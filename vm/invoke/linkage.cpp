#include "vm/invoke/linkage.h"

#include "classfile/descriptors.h"
#include "vm/classes/linking.h"
#include "vm/classes/loader.h"
#include "vm/heap/unloading.h"
#include "vm/invoke/member_name.h"
#include "vm/invoke/shortcuts.h"
#include "vm/runtime/boxing.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"
#include "vm/threads/java_thread.h"

namespace nib {
namespace {

using classfile::Tag;

constexpr const char* kUpcalls = "java/lang/invoke/MethodHandleNatives";
constinit KnownMethod linkCallSite{
    kUpcalls, "linkCallSite",
    "(Ljava/lang/Object;ILjava/lang/Object;Ljava/lang/Object;Ljava/lang/Object;"
    "Ljava/lang/Object;[Ljava/lang/Object;)Ljava/lang/invoke/MemberName;"};
constinit KnownMethod linkDynamicConstant{kUpcalls, "linkDynamicConstant",
                                          "(Ljava/lang/Object;ILjava/lang/Object;Ljava/lang/Object;"
                                          "Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;"};
constinit KnownMethod linkMethod{kUpcalls, "linkMethod",
                                 "(Ljava/lang/Class;ILjava/lang/Class;Ljava/lang/String;Ljava/lang/Object;"
                                 "[Ljava/lang/Object;)Ljava/lang/invoke/MemberName;"};
constinit KnownMethod linkMethodHandleConstant{kUpcalls, "linkMethodHandleConstant",
                                               "(Ljava/lang/Class;ILjava/lang/Class;Ljava/lang/String;"
                                               "Ljava/lang/Object;)Ljava/lang/invoke/MethodHandle;"};

struct Shortcut {
  std::string_view owner;
  std::string_view name;
  std::string_view descriptorEnd;  // after kLookupAndName
  Result<Method*> (*link)(const DynamicSite&);
};

constexpr std::string_view kLookupAndName = "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;";
constexpr std::array kShortcuts{
    Shortcut{"java/lang/invoke/LambdaMetafactory", "metafactory",
             "Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodHandle;"
             "Ljava/lang/invoke/MethodType;)Ljava/lang/invoke/CallSite;",
             linkLambda},
    Shortcut{"java/lang/invoke/LambdaMetafactory", "altMetafactory",
             "Ljava/lang/invoke/MethodType;[Ljava/lang/Object;)Ljava/lang/invoke/CallSite;",
             linkLambdaWithOptions},
    Shortcut{"java/lang/invoke/StringConcatFactory", "makeConcat",
             "Ljava/lang/invoke/MethodType;)Ljava/lang/invoke/CallSite;", linkConcatenation},
    Shortcut{"java/lang/invoke/StringConcatFactory", "makeConcatWithConstants",
             "Ljava/lang/invoke/MethodType;Ljava/lang/String;[Ljava/lang/Object;)Ljava/lang/invoke/CallSite;",
             linkConcatenationWithConstants},
    Shortcut{"java/lang/runtime/ObjectMethods", "bootstrap",
             "Ljava/lang/invoke/TypeDescriptor;Ljava/lang/Class;Ljava/lang/String;[Ljava/lang/invoke/"
             "MethodHandle;)"
             "Ljava/lang/Object;",
             linkRecordMethod},
};

const Shortcut* shortcutFor(const classfile::ConstantPool& pool, uint16_t handleIndex) {
  const classfile::MethodHandleRef handle = pool.methodHandle(handleIndex);
  const classfile::MemberRef method = pool.memberRef(handle.memberIndex);
  if (handle.kind != classfile::HandleKind::kInvokeStatic ||
      pool.tag(handle.memberIndex) != Tag::kMethodRef || !method.descriptor.starts_with(kLookupAndName)) {
    return nullptr;
  }
  for (const Shortcut& shortcut : kShortcuts) {
    if (shortcut.name == method.name && shortcut.owner == pool.className(method.classIndex) &&
        shortcut.descriptorEnd == method.descriptor.substr(kLookupAndName.size())) {
      return &shortcut;
    }
  }
  return nullptr;
}

Result<Ref> resolveMethodType(Class* from, std::string_view descriptor) {
  return newMethodType(TRY(resolveSignature(from, descriptor)));
}

// JVMS 5.4.3.5
Result<Ref> resolveMethodHandle(Class* from, classfile::MethodHandleRef handle) {
  const classfile::MemberRef member = from->pool.memberRef(handle.memberIndex);
  const auto use = static_cast<MemberUse>(handle.kind);
  Class* named = TRY(resolveClass(from, member.classIndex));
  Handle type;
  if (use <= MemberUse::kPutStatic) {
    type = TRY(requireType(from->loader, member.descriptor))->mirror;
    TRY(checkUse(TRY(resolveField(from, handle.memberIndex)), use));
  } else {
    type = TRY(resolveMethodType(from, member.descriptor));
    TRY(checkUse(TRY(resolveMethod(from, handle.memberIndex)), use));
  }
  TRY(link(named));  // The library would turn its error into an IllegalAccessError.
  const Ref name = TRY(internedString(member.name));
  return call<Ref>(linkMethodHandleConstant, from->mirror, static_cast<int32_t>(use), named->mirror, name,
                   type);
}

Result<Ref> resolveStaticArgument(Class* from, uint16_t index) {
  const classfile::ConstantPool& pool = from->pool;
  switch (pool.tag(index)) {
    case Tag::kInteger:
      return box('I', Slot::of(pool.intValue(index)));
    case Tag::kFloat:
      return box('F', Slot::of(pool.floatValue(index)));
    case Tag::kLong:
      return box('J', Slot::of(pool.longValue(index)));
    case Tag::kDouble:
      return box('D', Slot::of(pool.doubleValue(index)));
    case Tag::kClass:
      return TRY(resolveClass(from, index))->mirror;
    case Tag::kString:
      return resolveString(from, index);
    default:
      return resolveDynamicConstant(from, index);
  }
}

// The library takes null for no arguments, and a single one by itself unless that would be ambiguous.
Result<Ref> resolveStaticArguments(Class* from, classfile::IndexList indexes) {
  if (indexes.size() == 0) {
    return Ref();
  }
  const Handle arguments = TRY(heap::newArray(known::objectArrayClass, static_cast<int32_t>(indexes.size())));
  for (size_t position = 0; position < indexes.size(); ++position) {
    const Ref argument = TRY(resolveStaticArgument(from, indexes[position]));
    arguments->setElement(position, argument);
  }
  const Ref first = arguments->element(0);
  return indexes.size() == 1 && first && !first.klass()->isArray() ? first : *arguments;
}

// JVMS 5.4.3.6. Constants that are each other's arguments in a cycle end in a StackOverflowError.
Result<Ref> computeDynamicConstant(Class* from, uint16_t index) {
  if (!hasNativeStackRoom()) {
    return raiseStackOverflow();
  }
  const classfile::DynamicRef constant = from->pool.dynamic(index);
  const auto bootstrap = bootstrapMethod(from->pool, from->attributes, constant.bootstrapIndex);
  const Handle method = TRY(resolveDynamicConstant(from, bootstrap.handleIndex));
  const Class* type = TRY(resolveType(from, constant.descriptor));
  const Handle arguments = TRY(resolveStaticArguments(from, bootstrap.arguments));
  const Ref name = TRY(internedString(constant.name));
  return call<Ref>(linkDynamicConstant, from->mirror, int32_t{index}, method, name, type->mirror, arguments);
}

Result<Ref> computeConstant(Class* from, uint16_t index) {
  switch (from->pool.tag(index)) {
    case Tag::kMethodType:
      return resolveMethodType(from, from->pool.methodType(index));
    case Tag::kMethodHandle:
      return resolveMethodHandle(from, from->pool.methodHandle(index));
    default:
      return computeDynamicConstant(from, index);
  }
}

// The library answers with a MemberName, and leaves the appendix in a box.
Result<Linkage> linkageOf(const Class* from, Ref memberName, const Handle& appendixBox) {
  Linkage linkage{methodOfMemberName(memberName), {}};
  if (const Ref appendix = appendixBox->element(0)) {
    linkage.appendix = heap::keepWithLoader(from->loader, appendix);
  }
  TRY(initialize(linkage.target->owner));
  return linkage;
}

}  // namespace

// Several threads may compute a constant at once. The outcome of the first to finish counts for all.
Result<Ref> resolveDynamicConstant(Class* from, uint16_t index) {
  uint32_t& rootOffset = from->resolved[index];
  if (rootOffset == 0) {
    TRY(repeatFailure(from, index));
    const Result<Ref> computed = computeConstant(from, index);
    if (computed.failed()) {
      if (rootOffset == 0) {
        return rememberFailure(from, index);
      }
      catchException();
    } else if (rootOffset == 0) {
      TRY(repeatFailure(from, index));
      rootOffset = heap::keepWithLoader(from->loader, computed.value()).offset();
    }
  }
  return *reinterpret_cast<const Ref*>(kHeapBase + rootOffset);
}

Result<Linkage> linkInvokeDynamic(Class* from, uint16_t index) {
  const classfile::DynamicRef site = from->pool.dynamic(index);
  const auto bootstrap = bootstrapMethod(from->pool, from->attributes, site.bootstrapIndex);
  if (const Shortcut* shortcut = shortcutFor(from->pool, bootstrap.handleIndex)) {
    const Signature signature = TRY(resolveSignature(from, site.descriptor));
    if (Method* target = TRY(shortcut->link({from, site.name, signature, bootstrap.arguments}))) {
      return Linkage{target, {}};
    }
  }
  const Handle method = TRY(resolveDynamicConstant(from, bootstrap.handleIndex));
  const Handle type = TRY(resolveMethodType(from, site.descriptor));
  const Handle arguments = TRY(resolveStaticArguments(from, bootstrap.arguments));
  const Handle appendixBox = TRY(heap::newArray(known::objectArrayClass, 1));
  const Ref name = TRY(internedString(site.name));
  const Ref target =
      TRY(call<Ref>(linkCallSite, from->mirror, int32_t{index}, method, name, type, arguments, appendixBox));
  return linkageOf(from, target, appendixBox);
}

Result<Linkage> linkSignaturePolymorphic(Class* from, Class* named, Symbol name, Symbol descriptor) {
  const Signature signature = TRY(resolveSignature(from, descriptor));
  if (named->name == "java/lang/invoke/VarHandle") {
    const Linkage shortcut = TRY(linkVarHandleAccess(from, named, name, signature));
    if (shortcut.target != nullptr) {
      return shortcut;
    }
  }
  const Handle type = TRY(newMethodType(signature));
  const Handle appendixBox = TRY(heap::newArray(known::objectArrayClass, 1));
  const Ref nameString = TRY(internedString(name));
  const Ref target = TRY(call<Ref>(linkMethod, from->mirror, static_cast<int32_t>(MemberUse::kInvokeVirtual),
                                   named->mirror, nameString, type, appendixBox));
  return linkageOf(from, target, appendixBox);
}

}  // namespace nib
