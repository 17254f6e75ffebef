// A view of a constant pool (JVMS 4.4): the class's bytes and, for each index, the offset of its tag in them.
//
// Accessors check nothing. The parser has checked the references within the pool and from the attributes, and
// the verifier those from code; for any other index, ask has() first.
#pragma once

#include <bit>

#include "classfile/bytes.h"

namespace nib::classfile {

enum class Tag : uint8_t {
  kUnusable = 0,  // index 0, and the index after a long or a double
  kUtf8 = 1,
  kInteger = 3,
  kFloat = 4,
  kLong = 5,
  kDouble = 6,
  kClass = 7,
  kString = 8,
  kFieldRef = 9,
  kMethodRef = 10,
  kInterfaceMethodRef = 11,
  kNameAndType = 12,
  kMethodHandle = 15,
  kMethodType = 16,
  kDynamic = 17,
  kInvokeDynamic = 18,
  kModule = 19,
  kPackage = 20,
};

// JVMS 5.4.3.5
enum class HandleKind : uint8_t {
  kGetField = 1,
  kGetStatic,
  kPutField,
  kPutStatic,
  kInvokeVirtual,
  kInvokeStatic,
  kInvokeSpecial,
  kNewInvokeSpecial,
  kInvokeInterface,
};

struct NameAndType {
  std::string_view name;
  std::string_view descriptor;
};

struct MemberRef {
  uint16_t classIndex;
  std::string_view name;
  std::string_view descriptor;
};

struct MethodHandleRef {
  HandleKind kind;
  uint16_t memberIndex;
};

// A dynamic constant or call site.
struct DynamicRef {
  uint16_t bootstrapIndex;  // into the BootstrapMethods attribute
  std::string_view name;
  std::string_view descriptor;
};

class ConstantPool {
 public:
  // The offset of an unusable index. The major version's high byte is there, and it is 0, or Tag::kUnusable.
  static constexpr uint32_t kUnusableOffset = 6;

  ConstantPool() = default;
  ConstantPool(const uint8_t* classBytes, const uint32_t* offsets, uint32_t count)
      : bytes_(classBytes), offsets_(offsets), count_(count) {}

  const uint8_t* classBytes() const { return bytes_; }
  std::span<const uint32_t> offsets() const { return {offsets_, count_}; }
  uint32_t count() const { return count_; }  // one more than the last index

  Tag tag(uint32_t index) const { return static_cast<Tag>(bytes_[offsets_[index]]); }
  bool has(uint32_t index, Tag expected) const { return index < count_ && tag(index) == expected; }

  // The entry's bytes after its tag, and the indexes of other entries that they start with.
  const uint8_t* body(uint32_t index) const { return bytes_ + offsets_[index] + 1; }
  uint16_t firstIndex(uint32_t index) const { return readU2(body(index)); }
  uint16_t secondIndex(uint32_t index) const { return readU2(body(index) + 2); }

  std::string_view utf8(uint32_t index) const { return asText({body(index) + 2, readU2(body(index))}); }
  int32_t intValue(uint32_t index) const { return readS4(body(index)); }
  int64_t longValue(uint32_t index) const { return static_cast<int64_t>(readU8(body(index))); }
  float floatValue(uint32_t index) const { return std::bit_cast<float>(readU4(body(index))); }
  double doubleValue(uint32_t index) const { return std::bit_cast<double>(readU8(body(index))); }

  std::string_view className(uint32_t index) const { return utf8(firstIndex(index)); }
  std::string_view string(uint32_t index) const { return utf8(firstIndex(index)); }
  std::string_view methodType(uint32_t index) const { return utf8(firstIndex(index)); }

  NameAndType nameAndType(uint32_t index) const {
    return {utf8(firstIndex(index)), utf8(secondIndex(index))};
  }

  // A field, method or interface method.
  MemberRef memberRef(uint32_t index) const {
    NameAndType member = nameAndType(secondIndex(index));
    return {firstIndex(index), member.name, member.descriptor};
  }

  MethodHandleRef methodHandle(uint32_t index) const {
    return {static_cast<HandleKind>(*body(index)), readU2(body(index) + 1)};
  }

  DynamicRef dynamic(uint32_t index) const {
    NameAndType site = nameAndType(secondIndex(index));
    return {firstIndex(index), site.name, site.descriptor};
  }

 private:
  const uint8_t* bytes_ = nullptr;
  const uint32_t* offsets_ = nullptr;
  uint32_t count_ = 0;
};

}  // namespace nib::classfile
