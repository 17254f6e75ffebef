// From the bytes of a class file to a description whose parts are views of those bytes (JVMS 4.1, 4.8).
#pragma once

#include <vector>

#include "classfile/attributes.h"
#include "classfile/result.h"

namespace nib::classfile {

inline constexpr uint16_t kOldestVersion = 45;
inline constexpr uint16_t kNewestVersion = 61;

// JVMS 4.1, 4.5, 4.6
enum AccessFlag : uint16_t {
  kAccPublic = 0x0001,
  kAccPrivate = 0x0002,
  kAccProtected = 0x0004,
  kAccStatic = 0x0008,
  kAccFinal = 0x0010,
  kAccSuper = 0x0020,
  kAccSynchronized = 0x0020,
  kAccVolatile = 0x0040,
  kAccBridge = 0x0040,
  kAccTransient = 0x0080,
  kAccVarargs = 0x0080,
  kAccNative = 0x0100,
  kAccInterface = 0x0200,
  kAccAbstract = 0x0400,
  kAccStrict = 0x0800,
  kAccSynthetic = 0x1000,
  kAccAnnotation = 0x2000,
  kAccEnum = 0x4000,
  kAccModule = 0x8000,
};

// A field or a method.
struct Member {
  uint16_t flags;  // without the undefined bits; those of <clinit> are reduced to static and strict
  std::string_view name;
  std::string_view descriptor;
  Attributes attributes;
};

struct ClassFile {
  uint16_t minorVersion = 0;
  uint16_t majorVersion = 0;
  uint16_t flags = 0;  // without the undefined bits; an interface is always abstract
  uint16_t thisIndex = 0;
  std::string_view name;
  std::string_view superName;  // empty for java/lang/Object alone
  std::vector<std::string_view> interfaces;
  std::vector<Member> fields;
  std::vector<Member> methods;
  Attributes attributes;

  const uint8_t* bytes = nullptr;
  std::vector<uint32_t> poolOffsets;

  // Valid while this description is. To keep a pool, copy poolOffsets and make a ConstantPool over the copy.
  ConstantPool pool() const { return {bytes, poolOffsets.data(), static_cast<uint32_t>(poolOffsets.size())}; }
};

struct ParseOptions {
  // Skips the checks on names, flags and attributes. Truncation and a wrong version are still reported.
  bool trusted = false;

  // The name by which the class was asked for, if any. Messages quote it, and a class that has another name
  // is a NoClassDefFoundError.
  std::string_view expectedName = {};

  // Accepts a class that uses the preview features of Java 17.
  bool allowsPreview = false;
};

// `bytes` must outlive the result and every view taken from it.
Result<ClassFile> parse(Bytes bytes, const ParseOptions& options = {});

// Describes again a class that parse() has accepted.
ClassFile describe(const ConstantPool& pool);

}  // namespace nib::classfile
