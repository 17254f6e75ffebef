// Puts class files together byte by byte, so that a test can make any mistake it likes.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "classfile/opcodes.h"
#include "classfile/parser.h"

namespace nib::classfile::testing {

std::string u2(size_t value);
std::string u4(size_t value);

// A count, then the items.
std::string counted(const std::vector<std::string>& items);

// An opcode, a byte, or bytes.
struct Piece {
  Piece(Opcode opcode) : bytes(1, static_cast<char>(opcode)) {}
  Piece(int byte) : bytes(1, static_cast<char>(byte)) {}
  Piece(std::string text) : bytes(std::move(text)) {}
  Piece(const char* text) : bytes(text) {}

  std::string bytes;
};

std::string join(std::initializer_list<Piece> pieces);

struct MethodBody {
  std::string code;
  std::vector<ExceptionHandler> handlers = {};
  std::vector<std::string> frames = {};  // of the StackMapTable
  uint16_t maxStack = 8;
  uint16_t maxLocals = 8;
  std::vector<std::string> attributes = {};
};

class ClassBuilder {
 public:
  explicit ClassBuilder(uint16_t version = kNewestVersion) : majorVersion(version) {}

  // Each adds a constant unless it is there, and returns its index as two bytes.
  std::string constant(Tag tag, const std::string& body);
  std::string utf8(const std::string& text) { return constant(Tag::kUtf8, u2(text.size()) + text); }
  std::string classRef(const std::string& className) { return constant(Tag::kClass, utf8(className)); }
  std::string nameAndType(const std::string& member, const std::string& descriptor);
  std::string memberRef(Tag tag, const std::string& owner, const std::string& member,
                        const std::string& descriptor);
  std::string methodRef(const std::string& owner, const std::string& member, const std::string& descriptor) {
    return memberRef(Tag::kMethodRef, owner, member, descriptor);
  }

  std::string attribute(const std::string& attributeName, const std::string& body);
  std::string codeAttribute(const MethodBody& body);

  void addField(uint16_t access, const std::string& member, const std::string& descriptor,
                const std::vector<std::string>& memberAttributes = {});
  void addMethod(uint16_t access, const std::string& member, const std::string& descriptor,
                 const std::vector<std::string>& memberAttributes = {});

  // A static method.
  void addFunction(const std::string& member, const std::string& descriptor, const MethodBody& body) {
    addMethod(kAccStatic, member, descriptor, {codeAttribute(body)});
  }

  std::string build();

  uint16_t majorVersion;
  uint16_t minorVersion = 0;
  uint16_t flags = kAccPublic | kAccSuper;
  std::string name = "Sample";
  std::string superName = "java/lang/Object";
  std::vector<std::string> interfaces;
  std::vector<std::string> attributes;

 private:
  std::string pool_;
  uint16_t poolCount_ = 1;
  std::map<std::string, uint16_t> indexes_;
  std::vector<std::string> fields_;
  std::vector<std::string> methods_;
};

inline uint16_t indexIn(const std::string& twoBytes) { return readU2(asBytes(twoBytes).data()); }

}  // namespace nib::classfile::testing
