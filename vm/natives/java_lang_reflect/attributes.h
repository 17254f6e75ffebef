// The attributes of a class, member or record component, in the forms that reflection hands to the library.
#pragma once

#include <vector>

#include "vm/classes/class.h"
#include "vm/support/result.h"

namespace nib {

inline constexpr std::string_view kAnnotations = "RuntimeVisibleAnnotations";
inline constexpr std::string_view kTypeAnnotations = "RuntimeVisibleTypeAnnotations";

// The attribute's body as a byte[], which the library parses itself; null if there is none.
Result<Ref> attributeBytes(const Class* owner, classfile::Attributes attributes, std::string_view name);

// The Signature attribute as a String; null if there is none.
Result<Ref> genericSignature(const Class* owner, classfile::Attributes attributes);

// The constant pool indexes that an attribute such as Exceptions lists; none if it is missing.
std::vector<uint16_t> listedIndexes(const Class* owner, classfile::Attributes attributes,
                                    std::string_view name);

// For an index that comes from an annotation or from Java code. Throws IllegalArgumentException.
Status checkPoolEntry(const classfile::ConstantPool& pool, int32_t index, classfile::Tag expected);

}  // namespace nib
