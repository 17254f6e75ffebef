// Loaded classes and their members. All of it lives in the metadata arena, for ever.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>

#include "classfile/attributes.h"
#include "classfile/constant_pool.h"
#include "vm/heap/handle.h"
#include "vm/support/symbol.h"

namespace nib {

struct CallSite;
struct Class;
struct Code;
struct Loader;
struct Module;
struct Package;

// JVMS 4.1, 4.5, 4.6
struct AccessFlags {
  uint16_t bits;

  bool isPublic() const { return (bits & 0x0001) != 0; }
  bool isPrivate() const { return (bits & 0x0002) != 0; }
  bool isProtected() const { return (bits & 0x0004) != 0; }
  bool isPackagePrivate() const { return (bits & 0x0007) == 0; }
  bool isStatic() const { return (bits & 0x0008) != 0; }
  bool isFinal() const { return (bits & 0x0010) != 0; }
  bool isSynchronized() const { return (bits & 0x0020) != 0; }
  bool isVolatile() const { return (bits & 0x0040) != 0; }
  bool isVarargs() const { return (bits & 0x0080) != 0; }
  bool isNative() const { return (bits & 0x0100) != 0; }
  bool isInterface() const { return (bits & 0x0200) != 0; }
  bool isAbstract() const { return (bits & 0x0400) != 0; }
};

// log2 of the size of a field or an array element, by its descriptor's first letter.
constexpr uint32_t sizeShiftOf(char type) {
  switch (type) {
    case 'Z':
    case 'B':
      return 0;
    case 'C':
    case 'S':
      return 1;
    case 'J':
    case 'D':
      return 3;
    default:
      return 2;
  }
}

struct Field {
  Class* owner;
  Symbol name;
  Symbol descriptor;
  classfile::Attributes attributes;
  uint32_t offset;  // in an instance, or for a static field in the owner's mirror
  AccessFlags flags;
  char type;  // the descriptor's first letter, with 'L' for arrays too
};

struct Method {
  static constexpr int32_t kNotVirtual = -1;

  uint32_t entry;       // the Instruction where a call starts; see interpreter/code.h
  int32_t vtableIndex;  // kNotVirtual for static, private and interface methods and constructors
  Class* owner;
  Symbol name;
  Symbol descriptor;
  classfile::Attributes attributes;
  Code* code;             // the latest translation, or null before the first call
  CallSite* callSites;    // what its interface and dynamic calls have learned, which outlives a translation
  Method* soleOverride;   // the only method that overrides this one, while overrideCount is 1
  uint8_t* boundOffsets;  // a bit for each bytecode offset; see interpreter/quickening.h
  uint32_t native;        // short addresses of NativeFunctions, or 0; valid once isNativeLookedUp is set
  uint32_t intrinsic;
  AccessFlags flags;
  uint16_t argumentSlots;  // with the receiver
  char returnType;         // as Field::type, or 'V'
  uint8_t overrideCount;   // among the loaded classes; stops at 2
  bool isHidden;           // left out of stack traces: @Hidden, or a method of a hidden class
  bool isCallerSensitive;  // @CallerSensitive
  bool isLambdaForm;       // @LambdaForm.Compiled
  bool isNativeLookedUp;

  bool isConstructor() const { return name == "<init>"; }
  bool isClassInitializer() const { return name == "<clinit>"; }

  // The Code attribute. The method must be neither abstract nor native.
  classfile::Code bytecode() const;

  // The source line of a bytecode offset; -1 if unknown, -2 in a native method.
  int32_t lineAt(uint32_t bytecodeOffset) const;

  // As HotSpot's messages have it: "void java.lang.Thread.sleep(long)".
  std::string externalName() const;
};

enum class Shape : uint8_t { kInstance, kPrimitive, kPrimitiveArray, kReferenceArray };
enum class ReferenceKind : uint8_t { kNone, kSoft, kWeak, kFinal, kPhantom };
enum class ClassState : uint8_t { kLoaded, kLinked, kInitializing, kInitialized, kErroneous };

// Followed in memory by its vtable: the short addresses of Methods.
struct Class {
  static constexpr size_t kDisplaySize = 8;

  // What allocation and the collector read.
  uint32_t instanceSize;
  Shape shape;
  uint8_t elementShift;  // log2 of an array element's size
  ReferenceKind referenceKind;
  bool hasFinalizer;
  std::span<const uint32_t> referenceOffsets;

  // What subtype checks read. `display` holds the superclass at each depth, from Object down to the class
  // itself. Interfaces, arrays and deeper classes are in no display; their displayIndex names an entry that
  // is always 0.
  std::array<uint32_t, kDisplaySize + 1> display;
  uint32_t displayIndex;
  mutable uint32_t lastSupertype;  // the last one that a search found
  mutable uint32_t lastNonSupertype;
  Class* element;  // of an array, one dimension down

  Symbol name;                      // "java/lang/String", "[I", "int"; a hidden class has "+0x..." at the end
  Class* super;                     // null for Object and primitives; Object for interfaces and arrays
  std::span<Class*> interfaces;     // the direct ones, as declared
  std::span<Class*> allInterfaces;  // every one, once
  Loader* loader;
  Package* package;  // of an array: its element's; of a primitive: java/lang
  Ref mirror;        // the java.lang.Class, followed by the static fields; permanent, so it needs no Handle
  AccessFlags flags;
  ClassState state;
  char primitiveType;  // 'I', 'V' and so on for a primitive; otherwise 'L'

  std::span<Field> fields;  // as declared, without those that the VM adds
  std::span<Method> methods;
  classfile::ConstantPool pool;
  classfile::Attributes attributes;
  uint32_t* resolved;  // by constant pool index; see resolution.h
  uint16_t majorVersion;
  uint16_t minorVersion;
  uint16_t depth;      // the number of superclasses
  uint32_t fieldsEnd;  // where a subclass's fields may start
  uint32_t vtableSize;
  bool isHidden;
  bool isTrusted;  // from the JDK or made by the VM: its format and code are not checked
  bool hasDefaultMethods;

  Class* arrayClass;  // null until arrayClassOf() makes it
  Class* nestHost;    // null until nestHostOf() finds it

  bool isInterface() const { return flags.isInterface(); }
  bool isArray() const { return shape >= Shape::kPrimitiveArray; }
  bool isPrimitive() const { return shape == Shape::kPrimitive; }
  bool isInitialized() const { return state == ClassState::kInitialized; }
  Module* module() const;

  uint32_t* vtable() { return reinterpret_cast<uint32_t*>(this + 1); }
  Method* virtualMethod(uint32_t index) { return fromShortAddress<Method>(vtable()[index]); }

  // Whether a value of this class can be assigned to `other` (JVMS 6.5, checkcast).
  bool isSubtypeOf(const Class* other) const { return isKnownSubtypeOf(other) || searchSupertypes(other); }

  // True is certain. False is certain too if `other` is in the display.
  bool isKnownSubtypeOf(const Class* other) const {
    return display[other->displayIndex] == shortAddress(other) || this == other ||
           lastSupertype == shortAddress(other);
  }
  bool isInDisplay() const { return displayIndex < kDisplaySize; }
  bool searchSupertypes(const Class* other) const;

  // A member that this very class declares, or null.
  Field* declaredField(Symbol fieldName, Symbol descriptor) const;
  Field* declaredField(std::string_view fieldName) const;
  Method* declaredMethod(Symbol methodName, Symbol descriptor) const;

  // As Class.getName gives it: "java.lang.String", "[Ljava.lang.String;", "Main$$Lambda$1/0x...".
  std::string externalName() const;

  // The SourceFile attribute, or nothing.
  std::string_view sourceFile() const;
};

// The class that a java.lang.Class object stands for. A mirror is preceded in memory by its Class's address.
inline Class* classOfMirror(Ref mirror) {
  return *reinterpret_cast<Class**>(mirror.address() - sizeof(void*));
}

// "java/lang/String" becomes "java.lang.String".
std::string dottedName(std::string_view internalName);

// A field descriptor as Java source has it: "[Ljava/lang/String;" becomes "java.lang.String[]".
std::string externalTypeName(std::string_view descriptor);

// "void java.lang.Thread.sleep(long)"
std::string externalMethodName(const Class* owner, std::string_view name, std::string_view descriptor);

}  // namespace nib
