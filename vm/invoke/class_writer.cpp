#include "vm/invoke/class_writer.h"

#include <algorithm>

#include "classfile/descriptors.h"
#include "vm/classes/definition.h"
#include "vm/classes/linking.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

using classfile::Opcode;
using classfile::Tag;

// The last version in which any method of a class may assign its final fields.
constexpr uint16_t kWrittenVersion = 52;

constinit InstanceField<Ref> domainOfMirror{"java/lang/Class", "protectionDomain"};

void appendU2(std::string& bytes, size_t value) {
  bytes += static_cast<char>(value >> 8);
  bytes += static_cast<char>(value);
}

void appendU4(std::string& bytes, size_t value) {
  appendU2(bytes, value >> 16);
  appendU2(bytes, value);
}

int32_t slotsOf(const Class* type) { return static_cast<int32_t>(classfile::slotCount(type->primitiveType)); }

// Typed instructions come in runs of five: int, long, float, double, reference.
Opcode typedOpcode(Opcode forInt, const Class* type) {
  const size_t position = std::string_view("IJFDL").find(type->primitiveType);
  return static_cast<Opcode>(static_cast<size_t>(forInt) +
                             (position == std::string_view::npos ? 0 : position));
}

Opcode opcodeOfCall(MemberUse use) {
  switch (use) {
    case MemberUse::kInvokeStatic:
      return Opcode::kInvokestatic;
    case MemberUse::kInvokeVirtual:
      return Opcode::kInvokevirtual;
    case MemberUse::kInvokeInterface:
      return Opcode::kInvokeinterface;
    default:
      return Opcode::kInvokespecial;
  }
}

}  // namespace

MethodWriter::MethodWriter(ClassWriter& owner, uint16_t flags, std::string_view name, Signature signature)
    : owner_(owner), flags_(flags), name_(name), signature_(std::move(signature)) {}

void MethodWriter::growStack(int32_t slots) {
  depth_ += slots;
  deepest_ = std::max(deepest_, depth_);
}

void MethodWriter::emit(Opcode opcode) {
  code_ += static_cast<char>(opcode);
  const classfile::OpcodeInfo& info = infoOf(opcode);
  if (info.pops != classfile::kVaries && info.pushes != classfile::kVaries) {
    growStack(info.pushes - info.pops);
  }
}

void MethodWriter::emitIndexed(Opcode opcode, uint16_t index) {
  emit(opcode);
  appendU2(code_, index);
}

void MethodWriter::emit(Opcode opcode, Class* klass) { emitIndexed(opcode, owner_.classIndex(klass)); }

uint32_t MethodWriter::slotOfParameter(size_t position) const {
  uint32_t slot = isStatic() ? 0 : 1;
  for (const Class* earlier : std::span(signature_.parameters).first(position)) {
    slot += slotsOf(earlier);
  }
  return slot;
}

void MethodWriter::loadParameter(size_t position) {
  emit(typedOpcode(Opcode::kIload, signature_.parameters[position]));
  code_ += static_cast<char>(slotOfParameter(position));
}

void MethodWriter::loadParameters() {
  for (size_t position = 0; position < signature_.parameters.size(); ++position) {
    loadParameter(position);
  }
}

void MethodWriter::pushInt(int32_t value) {
  const auto high = static_cast<uint16_t>(value >> 16);
  emitIndexed(Opcode::kLdcW, owner_.addEntry(Tag::kInteger, {high, static_cast<uint16_t>(value)}));
}

void MethodWriter::pushString(std::string_view text) {
  emitIndexed(Opcode::kLdcW, owner_.addEntry(Tag::kString, {owner_.utf8Index(text)}));
}

void MethodWriter::pushClass(Class* klass) { emit(Opcode::kLdcW, klass); }

// A dynamic constant that never needs a bootstrap method.
void MethodWriter::pushObject(Root object) {
  const uint16_t index =
      owner_.addEntry(Tag::kDynamic, {0, owner_.nameAndTypeIndex("_", "Ljava/lang/Object;")});
  emitIndexed(Opcode::kLdcW, owner_.resolvedAs(index, object.offset()));
}

void MethodWriter::newOwnInstance() { emitIndexed(Opcode::kNew, owner_.thisIndex_); }

void MethodWriter::getField(Field* field) {
  const uint16_t index =
      owner_.memberIndex(Tag::kFieldRef, owner_.classIndex(field->owner), field->name, field->descriptor);
  emitIndexed(Opcode::kGetfield, owner_.resolvedAs(index, shortAddress(field)));
  growStack(static_cast<int32_t>(classfile::slotCount(field->type)) - 1);
}

void MethodWriter::getField(OwnField field) {
  emitIndexed(Opcode::kGetfield, field.index);
  growStack(slotsOf(field.type) - 1);
}

void MethodWriter::putField(OwnField field) {
  emitIndexed(Opcode::kPutfield, field.index);
  growStack(-slotsOf(field.type) - 1);
}

void MethodWriter::emitCall(MemberUse use, uint16_t index, std::string_view descriptor) {
  const uint32_t arguments =
      classfile::parameterSlots(descriptor) + (use == MemberUse::kInvokeStatic ? 0 : 1);
  emitIndexed(opcodeOfCall(use), index);
  if (use == MemberUse::kInvokeInterface) {
    appendU2(code_, arguments << 8);
  }
  growStack(static_cast<int32_t>(classfile::slotCount(classfile::returnType(descriptor)[0]) - arguments));
}

void MethodWriter::invoke(MemberUse use, Class* named, Method* method) {
  const Tag tag = named->isInterface() ? Tag::kInterfaceMethodRef : Tag::kMethodRef;
  const uint16_t index = owner_.memberIndex(tag, owner_.classIndex(named), method->name, method->descriptor);
  emitCall(use, owner_.resolvedAs(index, shortAddress(method)), method->descriptor);
}

void MethodWriter::invoke(Method* method) {
  invoke(method->flags.isStatic() ? MemberUse::kInvokeStatic : MemberUse::kInvokeSpecial, method->owner,
         method);
}

void MethodWriter::invoke(const MethodWriter& ownStatic) {
  const std::string descriptor = ownStatic.signature_.descriptor();
  emitCall(MemberUse::kInvokeStatic,
           owner_.memberIndex(Tag::kMethodRef, owner_.thisIndex_, ownStatic.name_, descriptor), descriptor);
}

void MethodWriter::invokePolymorphic(bool isStatic, Class* named, std::string_view name,
                                     std::string_view descriptor) {
  emitCall(isStatic ? MemberUse::kInvokeStatic : MemberUse::kInvokeVirtual,
           owner_.memberIndex(Tag::kMethodRef, owner_.classIndex(named), name, descriptor), descriptor);
}

void MethodWriter::returnResult() {
  const Class* result = signature_.result;
  emit(result->primitiveType == 'V' ? Opcode::kReturn : typedOpcode(Opcode::kIreturn, result));
}

size_t MethodWriter::branch(Opcode opcode) {
  const size_t offset = code_.size();
  emitIndexed(opcode, 0);
  return offset;
}

void MethodWriter::land(size_t branchOffset) {
  std::string distance;
  appendU2(distance, code_.size() - branchOffset);
  code_.replace(branchOffset + 1, distance.size(), distance);
}

void MethodWriter::declareThrown(Class* exception) { thrownIndex_ = owner_.classIndex(exception); }

// JVMS 4.6
void MethodWriter::appendTo(std::string& bytes) {
  constexpr size_t kCodeOverhead = 12;
  appendU2(bytes, flags_);
  appendU2(bytes, owner_.utf8Index(name_));
  appendU2(bytes, owner_.utf8Index(signature_.descriptor()));
  appendU2(bytes, (code_.empty() ? 0 : 1) + (thrownIndex_ == 0 ? 0 : 1));
  if (!code_.empty()) {
    appendU2(bytes, owner_.utf8Index("Code"));
    appendU4(bytes, kCodeOverhead + code_.size());
    appendU2(bytes, deepest_);
    appendU2(bytes, slotOfParameter(signature_.parameters.size()));
    appendU4(bytes, code_.size());
    bytes += code_;
    appendU2(bytes, 0);  // handlers
    appendU2(bytes, 0);  // attributes
  }
  if (thrownIndex_ != 0) {
    appendU2(bytes, owner_.utf8Index("Exceptions"));
    appendU4(bytes, 4);
    appendU2(bytes, 1);
    appendU2(bytes, thrownIndex_);
  }
}

ClassWriter::ClassWriter(Class* host, std::string_view suffix) : host_(host), name_(host->name) {
  if (host->isHidden) {
    name_[name_.rfind('+')] = '_';
  }
  name_ += suffix;
  thisIndex_ = addEntry(Tag::kClass, {utf8Index(name_)});
}

uint16_t ClassWriter::addEntry(Tag tag, std::initializer_list<uint16_t> operands) {
  pool_ += static_cast<char>(tag);
  for (const uint16_t operand : operands) {
    appendU2(pool_, operand);
  }
  return poolCount_++;
}

uint16_t ClassWriter::resolvedAs(uint16_t index, uint32_t value) {
  resolved_.push_back({index, value});
  return index;
}

uint16_t ClassWriter::utf8Index(std::string_view text) {
  const uint16_t index = addEntry(Tag::kUtf8, {static_cast<uint16_t>(text.size())});
  pool_ += text;
  return index;
}

uint16_t ClassWriter::classIndex(Class* klass) {
  const auto known = std::ranges::find(resolved_, shortAddress(klass), &Resolved::value);
  return known != resolved_.end()
             ? known->index
             : resolvedAs(addEntry(Tag::kClass, {utf8Index(klass->name)}), shortAddress(klass));
}

uint16_t ClassWriter::nameAndTypeIndex(std::string_view name, std::string_view descriptor) {
  return addEntry(Tag::kNameAndType, {utf8Index(name), utf8Index(descriptor)});
}

uint16_t ClassWriter::memberIndex(Tag tag, uint16_t owner, std::string_view name,
                                  std::string_view descriptor) {
  return addEntry(tag, {owner, nameAndTypeIndex(name, descriptor)});
}

// JVMS 4.5
OwnField ClassWriter::addField(uint16_t flags, std::string_view name, Class* type) {
  const uint16_t nameIndex = utf8Index(name);
  const uint16_t descriptorIndex = utf8Index(descriptorOf(type));
  appendU2(fields_, flags);
  appendU2(fields_, nameIndex);
  appendU2(fields_, descriptorIndex);
  appendU2(fields_, 0);  // attributes
  ++fieldCount_;
  return {addEntry(Tag::kFieldRef, {thisIndex_, addEntry(Tag::kNameAndType, {nameIndex, descriptorIndex})}),
          type};
}

MethodWriter& ClassWriter::addMethod(uint16_t flags, std::string_view name, Signature signature) {
  return methods_.emplace_back(*this, flags, name, std::move(signature));
}

// JVMS 4.1. The constant pool comes first, but is complete only when the rest is.
std::string ClassWriter::toBytes() {
  std::string rest;
  appendU2(rest, classfile::kAccFinal | classfile::kAccSuper | classfile::kAccSynthetic);
  appendU2(rest, thisIndex_);
  appendU2(rest, classIndex(known::objectClass));
  appendU2(rest, interfaces_.size());
  for (const uint16_t interface : interfaces_) {
    appendU2(rest, interface);
  }
  appendU2(rest, fieldCount_);
  rest += fields_;
  appendU2(rest, methods_.size());
  for (MethodWriter& method : methods_) {
    method.appendTo(rest);
  }
  appendU2(rest, 0);  // attributes

  std::string start;
  appendU4(start, 0xCAFEBABE);
  appendU4(start, kWrittenVersion);
  appendU2(start, poolCount_);
  return start + pool_ + rest;
}

Result<Class*> ClassWriter::define(Class* nestHost) {
  const std::string bytes = toBytes();
  const std::string source = host_->externalName();
  Class* klass = TRY(defineClass({.loader = host_->loader,
                                  .name = Symbol::intern(name_),
                                  .bytes = classfile::asBytes(bytes),
                                  .source = source,
                                  .protectionDomain = domainOfMirror.get(host_->mirror),
                                  .nestHost = nestHost,
                                  .isHidden = true,
                                  .isTrusted = true}));
  klass->resolved[thisIndex_] = shortAddress(klass);
  for (const Resolved& entry : resolved_) {
    klass->resolved[entry.index] = entry.value;
  }
  Method* method = klass->methods.data();
  for (const MethodWriter& written : methods_) {
    method->native = shortAddress(reinterpret_cast<const void*>(written.natives_.native));
    method->intrinsic = shortAddress(reinterpret_cast<const void*>(written.natives_.intrinsic));
    method->isNativeLookedUp = true;
    ++method;
  }
  TRY(initialize(klass));
  return klass;
}

}  // namespace nib
