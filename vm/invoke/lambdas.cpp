// Lambdas and method references. The class written here looks to reflection, to serialization and in stack
// traces like the one that the library's InnerClassLambdaMetafactory would spin.
#include <algorithm>

#include "classfile/descriptors.h"
#include "vm/classes/access.h"
#include "vm/classes/linking.h"
#include "vm/classes/loader.h"
#include "vm/heap/heap.h"
#include "vm/heap/unloading.h"
#include "vm/invoke/conversions.h"
#include "vm/invoke/shortcuts.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

using classfile::Opcode;
using classfile::Tag;

// The flags of altMetafactory.
constexpr int32_t kIsSerializable = 1;
constexpr int32_t kHasMarkers = 2;
constexpr int32_t kHasBridges = 4;

constexpr uint16_t kPrivateFinal = classfile::kAccPrivate | classfile::kAccFinal;

constinit KnownClass serializableInterface{"java/io/Serializable"};
constinit KnownClass objectInputStreamClass{"java/io/ObjectInputStream"};
constinit KnownClass objectOutputStreamClass{"java/io/ObjectOutputStream"};
constinit KnownMethod newNotSerializable{"java/io/NotSerializableException", "<init>",
                                         "(Ljava/lang/String;)V"};
constinit KnownMethod newSerializedLambda{
    "java/lang/invoke/SerializedLambda", "<init>",
    "(Ljava/lang/Class;Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;ILjava/lang/String;"
    "Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;[Ljava/lang/Object;)V"};

NIB_IMAGE_STATE uint32_t lambdaCount = 0;

// What a method handle constant would call.
struct Implementation {
  MemberUse use;
  Class* named;
  Method* method;
  Signature signature;  // the handle's: with the receiver, and with a constructor's class as the result
};

struct Lambda {
  std::vector<Class*> interfaces;  // the functional one, then the markers
  std::vector<Signature> methods;  // the interface method's, then those of the bridges
  Implementation implementation;
  Signature instantiated;  // the interface method's, with its type variables filled in
  bool isSerializable;
};

bool extendsSerializable(const Class* type) { return type->isSubtypeOf(serializableInterface); }

Result<Signature> signatureArgument(const DynamicSite& site, size_t position) {
  return resolveSignature(site.from, site.from->pool.methodType(site.arguments[position]));
}

bool hasRequiredArguments(const DynamicSite& site) {
  return site.hasArgument(0, Tag::kMethodType) && site.hasArgument(1, Tag::kMethodHandle) &&
         site.hasArgument(2, Tag::kMethodType) &&
         site.from->pool.methodHandle(site.arguments[1]).kind >= classfile::HandleKind::kInvokeVirtual;
}

Result<Implementation> resolveImplementation(Class* from, classfile::MethodHandleRef handle) {
  const classfile::MemberRef member = from->pool.memberRef(handle.memberIndex);
  const auto use = static_cast<MemberUse>(handle.kind);
  Class* named = TRY(resolveClass(from, member.classIndex));
  Signature signature = TRY(resolveSignature(from, member.descriptor));
  Method* method = TRY(resolveMethod(from, handle.memberIndex));
  TRY(checkUse(method, use));
  TRY(link(named));
  if (use == MemberUse::kNewInvokeSpecial) {
    signature.result = named;
  } else if (use != MemberUse::kInvokeStatic) {
    signature.parameters.insert(signature.parameters.begin(), named);
  }
  return Implementation{use, named, method, signature};
}

Result<Lambda> resolveRequiredArguments(const DynamicSite& site) {
  Lambda lambda{};
  lambda.interfaces = {site.signature.result};
  lambda.methods.push_back(TRY(signatureArgument(site, 0)));
  lambda.implementation =
      TRY(resolveImplementation(site.from, site.from->pool.methodHandle(site.arguments[1])));
  lambda.instantiated = TRY(signatureArgument(site, 2));
  return lambda;
}

// Whether an instruction in a nestmate of `from` does just what the handle does.
bool isPlainCall(const Class* from, const Implementation& target) {
  const Method* method = target.method;
  const bool isPolymorphic = method->flags.isNative() && method->flags.isVarargs();
  if (isPolymorphic || method->isCallerSensitive || target.named->isArray() ||
      (method->flags.isProtected() && method->owner->package != from->package)) {
    return false;
  }
  if (target.use == MemberUse::kInvokeSpecial) {
    return method->flags.isPrivate() && method->owner == from && target.named == from;
  }
  return !method->isConstructor() || method->owner == target.named;
}

bool fitsImplementation(const Signature& factory, const Lambda& lambda) {
  const Implementation& target = lambda.implementation;
  const bool hasReceiver = !target.method->flags.isStatic() && !target.method->isConstructor();
  const size_t captured = factory.parameters.size();
  if (target.signature.parameters.size() != captured + lambda.instantiated.parameters.size()) {
    return false;
  }
  for (size_t position = 0; position < target.signature.parameters.size(); ++position) {
    const Class* wanted = target.signature.parameters[position];
    const Class* given = position < captured ? factory.parameters[position]
                                             : lambda.instantiated.parameters[position - captured];
    const bool fits = position == 0 && hasReceiver ? !given->isPrimitive() && given->isSubtypeOf(wanted)
                      : position < captured        ? given == wanted
                                                   : isAdaptableArgument(given, wanted);
    if (!fits) {
      return false;
    }
  }
  return isAdaptableResult(target.signature.result, lambda.instantiated.result);
}

bool isInstantiationOf(const Signature& specific, const Signature& general) {
  const auto narrows = [](const Class* narrow, const Class* wide) {
    return narrow == wide || (!narrow->isPrimitive() && !wide->isPrimitive() && narrow->isSubtypeOf(wide));
  };
  return narrows(specific.result, general.result) &&
         std::ranges::equal(specific.parameters, general.parameters, narrows);
}

bool isOrdinaryLambda(const DynamicSite& site, const Lambda& lambda) {
  const Implementation& target = lambda.implementation;
  const auto isOpenInterface = [](const Class* type) {
    return type->isInterface() && !type->attributes.find(type->pool, "PermittedSubclasses");
  };
  const auto isSoundMethod = [&lambda](const Signature& method) {
    return isInstantiationOf(lambda.instantiated, method) && std::ranges::count(lambda.methods, method) == 1;
  };
  // How the library describes a method that a class has from an interface, or the reverse, is left to it.
  const bool isDescribable = target.method->owner->isInterface() == target.named->isInterface();
  return site.name.find_first_of("<>") == std::string_view::npos && isPlainCall(site.from, target) &&
         (isDescribable || !lambda.isSerializable) &&
         std::ranges::all_of(lambda.interfaces, isOpenInterface) &&
         std::ranges::all_of(lambda.methods, isSoundMethod) && fitsImplementation(site.signature, lambda);
}

class LambdaWriter {
 public:
  LambdaWriter(const DynamicSite& site, const Lambda& lambda)
      : site_(site), lambda_(lambda), writer_(site.from, "$$Lambda$" + std::to_string(++lambdaCount)) {}

  Result<Method*> define() {
    for (Class* interface : lambda_.interfaces) {
      writer_.addInterface(interface);
    }
    for (Class* type : site_.signature.parameters) {
      captures_.push_back(
          writer_.addField(kPrivateFinal, "arg$" + std::to_string(captures_.size() + 1), type));
    }
    addConstructor();
    for (const Signature& signature : lambda_.methods) {
      addInterfaceMethod(signature);
    }
    addSerialization();
    addFactory();

    Class* klass = TRY(writer_.define(TRY(nestHostOf(site_.from))));
    if (captures_.empty()) {
      soleInstance_.set(TRY(heap::newInstance(klass)));
    }
    // The factory is the last method, and is struck from the list so that reflection does not see it.
    Method* factory = &klass->methods.back();
    klass->methods = klass->methods.first(klass->methods.size() - 1);
    return factory;
  }

 private:
  // Fills the object on top of the stack from the parameters, and leaves it there.
  void storeCaptures(MethodWriter& code) {
    for (size_t position = 0; position < captures_.size(); ++position) {
      code.emit(Opcode::kDup);
      code.loadParameter(position);
      code.putField(captures_[position]);
    }
  }

  void addConstructor() {
    MethodWriter& code = writer_.addMethod(classfile::kAccPrivate, "<init>",
                                           {site_.signature.parameters, primitiveClass('V')});
    code.loadThis();
    storeCaptures(code);
    code.returnResult();
  }

  void addFactory() {
    MethodWriter& code = writer_.addMethod(classfile::kAccStatic, "get$Lambda", site_.signature);
    if (captures_.empty()) {
      soleInstance_ = heap::keepWithLoader(site_.from->loader, {});
      code.pushObject(soleInstance_);
    } else {
      code.newOwnInstance();
      storeCaptures(code);
    }
    code.returnResult();
  }

  void addInterfaceMethod(const Signature& signature) {
    const Implementation& target = lambda_.implementation;
    MethodWriter& code = writer_.addMethod(classfile::kAccPublic, site_.name, signature);
    if (target.use == MemberUse::kNewInvokeSpecial) {
      code.emit(Opcode::kNew, target.named);
      code.emit(Opcode::kDup);
    }
    for (const OwnField capture : captures_) {
      code.loadThis();
      code.getField(capture);
    }
    for (size_t position = 0; position < signature.parameters.size(); ++position) {
      Class* instantiated = lambda_.instantiated.parameters[position];
      Class* wanted = target.signature.parameters[captures_.size() + position];
      code.loadParameter(position);
      emitConversion(code, signature.parameters[position], instantiated);
      if (instantiated->isPrimitive() || wanted->isPrimitive()) {
        emitConversion(code, instantiated, wanted);
      }
    }
    if (target.use == MemberUse::kInvokeSpecial) {
      code.invoke(target.named->isInterface() ? MemberUse::kInvokeInterface : MemberUse::kInvokeVirtual,
                  target.named, target.method);
    } else {
      code.invoke(target.use, target.named, target.method);
    }
    emitConversion(code, target.signature.result, signature.result);
    code.returnResult();
  }

  void addSerialization() {
    if (lambda_.isSerializable) {
      addWriteReplace();
    } else if (std::ranges::any_of(lambda_.interfaces, extendsSerializable)) {
      addRefusal("writeObject", objectOutputStreamClass);
      addRefusal("readObject", objectInputStreamClass);
    }
  }

  void addWriteReplace() {
    const Implementation& target = lambda_.implementation;
    MethodWriter& code = writer_.addMethod(kPrivateFinal, "writeReplace", {{}, known::objectClass});
    code.emit(Opcode::kNew, newSerializedLambda.get()->owner);
    code.emit(Opcode::kDup);
    code.pushClass(site_.from);
    code.pushString(site_.signature.result->name);
    code.pushString(site_.name);
    code.pushString(lambda_.methods.front().descriptor());
    code.pushInt(static_cast<int32_t>(target.use));
    code.pushString(target.method->owner->name);
    code.pushString(target.method->name);
    code.pushString(target.method->descriptor);
    code.pushString(lambda_.instantiated.descriptor());
    code.pushInt(static_cast<int32_t>(captures_.size()));
    code.emit(Opcode::kAnewarray, known::objectClass);
    for (size_t position = 0; position < captures_.size(); ++position) {
      code.emit(Opcode::kDup);
      code.pushInt(static_cast<int32_t>(position));
      code.loadThis();
      code.getField(captures_[position]);
      emitConversion(code, captures_[position].type, known::objectClass);
      code.emit(Opcode::kAastore);
    }
    code.invoke(newSerializedLambda);
    code.returnResult();
  }

  void addRefusal(std::string_view name, Class* stream) {
    Class* exception = newNotSerializable.get()->owner;
    MethodWriter& code = writer_.addMethod(kPrivateFinal, name, {{stream}, primitiveClass('V')});
    code.declareThrown(exception);
    code.emit(Opcode::kNew, exception);
    code.emit(Opcode::kDup);
    code.pushString("Non-serializable lambda");
    code.invoke(newNotSerializable);
    code.emit(Opcode::kAthrow);
  }

  const DynamicSite& site_;
  const Lambda& lambda_;
  ClassWriter writer_;
  std::vector<OwnField> captures_;
  Root soleInstance_;
};

Result<Method*> linkIfOrdinary(const DynamicSite& site, const Lambda& lambda) {
  return isOrdinaryLambda(site, lambda) ? LambdaWriter(site, lambda).define() : nullptr;
}

// The positions of a list of arguments that starts with its count.
struct ArgumentRange {
  size_t begin;
  size_t end;
};

std::optional<ArgumentRange> countedArguments(const DynamicSite& site, size_t start, bool isPresent,
                                              Tag tag) {
  if (!isPresent) {
    return ArgumentRange{start, start};
  }
  if (!site.hasArgument(start, Tag::kInteger)) {
    return {};
  }
  const auto count = static_cast<uint32_t>(site.from->pool.intValue(site.arguments[start]));
  const ArgumentRange range{start + 1, start + 1 + count};
  for (size_t position = range.begin; position < range.end; ++position) {
    if (!site.hasArgument(position, tag)) {
      return {};
    }
  }
  return range;
}

void addOnce(std::vector<Class*>& interfaces, Class* interface) {
  if (std::ranges::find(interfaces, interface) == interfaces.end()) {
    interfaces.push_back(interface);
  }
}

}  // namespace

Result<Method*> linkLambda(const DynamicSite& site) {
  if (site.arguments.size() != 3 || !hasRequiredArguments(site)) {
    return nullptr;
  }
  return linkIfOrdinary(site, TRY(resolveRequiredArguments(site)));
}

Result<Method*> linkLambdaWithOptions(const DynamicSite& site) {
  constexpr size_t kMostArguments = 64;  // keeps the class within the limits of the format
  if (site.arguments.size() > kMostArguments || !hasRequiredArguments(site) ||
      !site.hasArgument(3, Tag::kInteger)) {
    return nullptr;
  }
  const int32_t flags = site.from->pool.intValue(site.arguments[3]);
  const auto markers = countedArguments(site, 4, (flags & kHasMarkers) != 0, Tag::kClass);
  if (!markers) {
    return nullptr;
  }
  const auto bridges = countedArguments(site, markers->end, (flags & kHasBridges) != 0, Tag::kMethodType);
  if (!bridges || bridges->end != site.arguments.size()) {
    return nullptr;
  }
  Lambda lambda = TRY(resolveRequiredArguments(site));
  for (size_t position = markers->begin; position < markers->end; ++position) {
    addOnce(lambda.interfaces, TRY(resolveClass(site.from, site.arguments[position])));
  }
  for (size_t position = bridges->begin; position < bridges->end; ++position) {
    lambda.methods.push_back(TRY(signatureArgument(site, position)));
  }
  lambda.isSerializable = (flags & kIsSerializable) != 0;
  if (lambda.isSerializable && std::ranges::none_of(lambda.interfaces, extendsSerializable)) {
    lambda.interfaces.push_back(serializableInterface);
  }
  return linkIfOrdinary(site, lambda);
}

}  // namespace nib
