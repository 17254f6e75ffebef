// A verification type (JVMS 4.10.1.2), in one word:
//
//    31                  12 11         4 3    0
//   +----------------------+------------+------+
//   |       payload        | dimensions | kind |
//   +----------------------+------------+------+
//
// The payload of a reference is its innermost element: a descriptor letter for a primitive, or else the
// number that TypeSystem gave to the class's name. That of an uninitialized object or a return address is an
// offset.
#pragma once

#include <cstdint>

namespace nib::classfile {

class Type {
 public:
  enum class Kind : uint8_t {
    kTop,
    kInt,
    kFloat,
    kLong,
    kDouble,
    kSecondHalf,     // of a long or a double
    kReturnAddress,  // from the subroutine at an offset
    kUninitializedThis,
    kUninitialized,  // made by the `new` at an offset
    kNull,
    kReference,
  };

  static constexpr uint32_t kFirstClassNumber = 128;
  static constexpr uint32_t kPayloadLimit = 1U << 20;

  constexpr Type() = default;
  constexpr explicit Type(Kind kind, uint32_t payload = 0, uint32_t dimensions = 0)
      : bits_(payload << 12 | dimensions << 4 | static_cast<uint32_t>(kind)) {}

  // How a value of a primitive type appears on the stack; top for 'V'.
  static constexpr Type primitive(char letter) {
    switch (letter) {
      case 'V':
        return Type(Kind::kTop);
      case 'F':
        return Type(Kind::kFloat);
      case 'J':
        return Type(Kind::kLong);
      case 'D':
        return Type(Kind::kDouble);
      default:
        return Type(Kind::kInt);
    }
  }

  static constexpr Type reference(uint32_t element, uint32_t dimensions = 0) {
    return Type(Kind::kReference, element, dimensions);
  }

  constexpr Kind kind() const { return static_cast<Kind>(bits_ & 0xF); }
  constexpr uint32_t dimensions() const { return bits_ >> 4 & 0xFF; }
  constexpr uint32_t payload() const { return bits_ >> 12; }

  constexpr bool isWide() const { return kind() == Kind::kLong || kind() == Kind::kDouble; }
  constexpr bool isInitializedReference() const { return kind() >= Kind::kNull; }
  constexpr bool isAnyReference() const { return kind() >= Kind::kUninitializedThis; }
  constexpr bool isArray() const { return dimensions() > 0; }
  constexpr bool hasPrimitiveElement() const { return payload() < kFirstClassNumber; }
  constexpr bool isReferenceArray() const { return dimensions() > (hasPrimitiveElement() ? 1 : 0); }

  constexpr Type component() const { return reference(payload(), dimensions() - 1); }  // of a reference array
  constexpr Type arrayOf() const { return reference(payload(), dimensions() + 1); }

  constexpr bool operator==(const Type&) const = default;

 private:
  uint32_t bits_ = 0;
};

inline constexpr Type kTopType;
inline constexpr Type kIntType{Type::Kind::kInt};
inline constexpr Type kSecondHalfType{Type::Kind::kSecondHalf};
inline constexpr Type kNullType{Type::Kind::kNull};
inline constexpr Type kUninitializedThisType{Type::Kind::kUninitializedThis};
inline constexpr Type kObjectType = Type::reference(Type::kFirstClassNumber);

}  // namespace nib::classfile
