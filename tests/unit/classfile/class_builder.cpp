#include "class_builder.h"

namespace nib::classfile::testing {

std::string u2(size_t value) { return {static_cast<char>(value >> 8), static_cast<char>(value)}; }
std::string u4(size_t value) { return u2(value >> 16) + u2(value); }

std::string counted(const std::vector<std::string>& items) {
  std::string bytes = u2(items.size());
  for (const std::string& item : items) {
    bytes += item;
  }
  return bytes;
}

std::string join(std::initializer_list<Piece> pieces) {
  std::string bytes;
  for (const Piece& piece : pieces) {
    bytes += piece.bytes;
  }
  return bytes;
}

std::string ClassBuilder::constant(Tag tag, const std::string& body) {
  const auto [entry, isNew] = indexes_.try_emplace(static_cast<char>(tag) + body, poolCount_);
  if (isNew) {
    pool_ += entry->first;
    poolCount_ += tag == Tag::kLong || tag == Tag::kDouble ? 2 : 1;
  }
  return u2(entry->second);
}

std::string ClassBuilder::nameAndType(const std::string& member, const std::string& descriptor) {
  return constant(Tag::kNameAndType, join({utf8(member), utf8(descriptor)}));
}

std::string ClassBuilder::memberRef(Tag tag, const std::string& owner, const std::string& member,
                                    const std::string& descriptor) {
  return constant(tag, join({classRef(owner), nameAndType(member, descriptor)}));
}

std::string ClassBuilder::attribute(const std::string& attributeName, const std::string& body) {
  return utf8(attributeName) + u4(body.size()) + body;
}

std::string ClassBuilder::codeAttribute(const MethodBody& body) {
  std::vector<std::string> handlers;
  handlers.reserve(body.handlers.size());
  for (const ExceptionHandler& handler : body.handlers) {
    handlers.push_back(u2(handler.start) + u2(handler.end) + u2(handler.target) + u2(handler.catchType));
  }
  std::vector<std::string> inner = body.attributes;
  if (!body.frames.empty()) {
    inner.push_back(attribute("StackMapTable", counted(body.frames)));
  }
  return attribute("Code", u2(body.maxStack) + u2(body.maxLocals) + u4(body.code.size()) + body.code +
                               counted(handlers) + counted(inner));
}

void ClassBuilder::addField(uint16_t access, const std::string& member, const std::string& descriptor,
                            const std::vector<std::string>& memberAttributes) {
  fields_.push_back(join({u2(access), utf8(member), utf8(descriptor), counted(memberAttributes)}));
}

void ClassBuilder::addMethod(uint16_t access, const std::string& member, const std::string& descriptor,
                             const std::vector<std::string>& memberAttributes) {
  methods_.push_back(join({u2(access), utf8(member), utf8(descriptor), counted(memberAttributes)}));
}

std::string ClassBuilder::build() {
  std::string rest = join({u2(flags), classRef(name), classRef(superName), u2(interfaces.size())});
  for (const std::string& interface : interfaces) {
    rest += classRef(interface);
  }
  rest += counted(fields_) + counted(methods_) + counted(attributes);
  return u4(0xCAFEBABE) + u2(minorVersion) + u2(majorVersion) + u2(poolCount_) + pool_ + rest;
}

}  // namespace nib::classfile::testing
