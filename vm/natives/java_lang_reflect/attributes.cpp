#include "vm/natives/java_lang_reflect/attributes.h"

#include <algorithm>

#include "vm/heap/heap.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/known.h"
#include "vm/runtime/strings.h"

namespace nib {

Result<Ref> attributeBytes(const Class* owner, classfile::Attributes attributes, std::string_view name) {
  const auto body = attributes.find(owner->pool, name);
  if (!body) {
    return Ref();
  }
  const Ref array = TRY(heap::newArray(known::byteArrayClass, static_cast<int32_t>(body->size())));
  std::ranges::copy(*body, array.elements<uint8_t>().begin());
  return array;
}

Result<Ref> genericSignature(const Class* owner, classfile::Attributes attributes) {
  const auto body = attributes.find(owner->pool, "Signature");
  return body ? newString(owner->pool.utf8(classfile::readU2(body->data()))) : Ref();
}

std::vector<uint16_t> listedIndexes(const Class* owner, classfile::Attributes attributes,
                                    std::string_view name) {
  const auto body = attributes.find(owner->pool, name);
  const classfile::IndexList list(body ? body->data() : nullptr);
  std::vector<uint16_t> indexes(list.size());
  for (size_t position = 0; position < indexes.size(); ++position) {
    indexes[position] = list[position];
  }
  return indexes;
}

Status checkPoolEntry(const classfile::ConstantPool& pool, int32_t index, classfile::Tag expected) {
  if (index <= 0 || static_cast<uint32_t>(index) >= pool.count()) {
    return raise(errors::kIllegalArgument, "Constant pool index out of bounds");
  }
  if (pool.tag(index) != expected) {
    return raise(errors::kIllegalArgument, "Wrong type at constant pool index");
  }
  return {};
}

}  // namespace nib
