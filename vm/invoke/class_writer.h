// Writes the small hidden classes that stand behind linked call sites.
//
// They are trusted, so they need no stack maps. Whatever they name outside themselves is entered in their
// constant pools already resolved: the linker has checked access on behalf of the call site, and no class
// loader hears of them.
#pragma once

#include <list>
#include <string>
#include <vector>

#include "classfile/opcodes.h"
#include "classfile/parser.h"
#include "vm/classes/resolution.h"
#include "vm/invoke/method_types.h"
#include "vm/natives/native.h"

namespace nib {

class ClassWriter;

// A field of the class being written.
struct OwnField {
  uint16_t index;
  Class* type;
};

class MethodWriter {
 public:
  MethodWriter(ClassWriter& owner, uint16_t flags, std::string_view name, Signature signature);

  const Signature& signature() const { return signature_; }

  // An instruction without operands.
  void emit(classfile::Opcode opcode);

  void loadThis() { emit(classfile::Opcode::kAload0); }
  void loadParameter(size_t position);
  void loadParameters();
  void pushInt(int32_t value);
  void pushString(std::string_view text);
  void pushClass(Class* klass);
  void pushObject(Root object);  // which may be set after the class is defined

  // new, anewarray, checkcast or instanceof
  void emit(classfile::Opcode opcode, Class* klass);
  void newOwnInstance();

  void getField(Field* field);
  void getField(OwnField field);
  void putField(OwnField field);

  void invoke(MemberUse use, Class* named, Method* method);
  void invoke(Method* method);  // a static or private method, or a constructor
  void invoke(const MethodWriter& ownStatic);
  void invokePolymorphic(bool isStatic, Class* named, std::string_view name, std::string_view descriptor);
  void returnResult();

  // Emits a forward branch, and returns what land() needs to make the next instruction its target.
  size_t branch(classfile::Opcode opcode);
  void land(size_t branchOffset);

  void declareThrown(Class* exception);
  void setNatives(BoundNative natives) { natives_ = natives; }

 private:
  friend class ClassWriter;

  bool isStatic() const { return (flags_ & classfile::kAccStatic) != 0; }
  uint32_t slotOfParameter(size_t position) const;
  void emitIndexed(classfile::Opcode opcode, uint16_t index);
  void emitCall(MemberUse use, uint16_t index, std::string_view descriptor);
  void growStack(int32_t slots);
  void appendTo(std::string& bytes);

  ClassWriter& owner_;
  uint16_t flags_;
  std::string name_;
  Signature signature_;
  std::string code_;
  int32_t depth_ = 0;
  int32_t deepest_ = 0;
  uint16_t thrownIndex_ = 0;
  BoundNative natives_{};
};

class ClassWriter {
 public:
  // The class joins the package, loader and protection domain of `host`, and is named after it.
  ClassWriter(Class* host, std::string_view suffix);

  void addInterface(Class* interface) { interfaces_.push_back(classIndex(interface)); }
  OwnField addField(uint16_t flags, std::string_view name, Class* type);
  MethodWriter& addMethod(uint16_t flags, std::string_view name, Signature signature);

  // The initialized class, with its methods in the order of their addition.
  Result<Class*> define(Class* nestHost = nullptr);

 private:
  friend class MethodWriter;

  struct Resolved {
    uint16_t index;
    uint32_t value;
  };

  uint16_t addEntry(classfile::Tag tag, std::initializer_list<uint16_t> operands);
  uint16_t resolvedAs(uint16_t index, uint32_t value);
  uint16_t utf8Index(std::string_view text);
  uint16_t classIndex(Class* klass);
  uint16_t nameAndTypeIndex(std::string_view name, std::string_view descriptor);
  uint16_t memberIndex(classfile::Tag tag, uint16_t owner, std::string_view name,
                       std::string_view descriptor);
  std::string toBytes();

  Class* host_;
  std::string name_;
  std::string pool_;
  uint16_t poolCount_ = 1;
  uint16_t thisIndex_;
  std::vector<Resolved> resolved_;
  std::vector<uint16_t> interfaces_;
  std::string fields_;
  uint16_t fieldCount_ = 0;
  std::list<MethodWriter> methods_;
};

}  // namespace nib
