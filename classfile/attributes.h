// Views of attributes (JVMS 4.7), decoded on demand from the bytes of a class that the parser accepted.
//
// The parser has checked the layout and the constant pool indexes of each predefined attribute that find()
// returns, except for annotations, StackMapTable and the ConstantValue of an instance field. As in HotSpot, a
// name in MethodParameters is not checked.
#pragma once

#include <optional>

#include "classfile/constant_pool.h"

namespace nib::classfile {

// A sequence of variable-length items that starts with its 16-bit count. Item::at decodes one, and Item::end
// says where it stops.
template <typename Item>
class CountedList {
 public:
  class Iterator {
   public:
    Iterator(const uint8_t* at, uint32_t left) : at_(at), left_(left) {}
    Item operator*() const { return Item::at(at_); }
    bool operator!=(const Iterator& other) const { return left_ != other.left_; }
    void operator++() {
      at_ = Item::at(at_).end();
      --left_;
    }

   private:
    const uint8_t* at_;
    uint32_t left_;
  };

  CountedList() = default;
  explicit CountedList(const uint8_t* count) : start_(count) {}

  uint32_t size() const { return start_ == nullptr ? 0 : readU2(start_); }
  Iterator begin() const { return {start_ == nullptr ? nullptr : start_ + 2, size()}; }
  Iterator end() const { return {nullptr, 0}; }

  // The address after the last item.
  const uint8_t* limit() const {
    const uint8_t* last = start_ + 2;
    for (Item item : *this) {
      last = item.end();
    }
    return last;
  }

 private:
  const uint8_t* start_ = nullptr;
};

struct Attribute {
  uint16_t nameIndex;
  Bytes bytes;

  static Attribute at(const uint8_t* start) { return {readU2(start), {start + 6, readU4(start + 2)}}; }
  const uint8_t* end() const { return bytes.data() + bytes.size(); }
};

// The attributes of a class, field, method, Code attribute or record component.
class Attributes : public CountedList<Attribute> {
 public:
  using CountedList::CountedList;

  // Passes over the attributes that the reader is at. They are whole unless it is then truncated.
  static Attributes take(Reader& reader) {
    const Attributes attributes(reader.position());
    for (uint32_t left = reader.u2(); left > 0 && !reader.truncated(); --left) {
      reader.skip(2);
      reader.skip(reader.u4());
    }
    return attributes;
  }

  // The body of the first attribute of that name. One that the class's version does not define yet, such as
  // NestHost before 55, is not found.
  std::optional<Bytes> find(const ConstantPool& pool, std::string_view name) const;
};

// The first major version in which an attribute has its meaning.
uint16_t firstVersionOfAttribute(std::string_view name);

// Constant pool indexes after their count: the body of Exceptions, NestMembers or PermittedSubclasses.
class IndexList {
 public:
  IndexList() = default;
  explicit IndexList(const uint8_t* count) : start_(count) {}

  uint32_t size() const { return start_ == nullptr ? 0 : readU2(start_); }
  uint16_t operator[](size_t position) const { return readU2(start_ + 2 + 2 * position); }

 private:
  const uint8_t* start_ = nullptr;
};

struct ExceptionHandler {
  uint16_t start;
  uint16_t end;  // exclusive
  uint16_t target;
  uint16_t catchType;  // 0 catches everything
};

// JVMS 4.7.3
struct Code {
  uint16_t maxStack;
  uint16_t maxLocals;
  uint16_t handlerCount;
  Bytes bytecode;
  Attributes attributes;

  static Code decode(Bytes body) {
    Bytes bytecode(body.data() + 8, readU4(body.data() + 4));
    const uint8_t* handlers = bytecode.data() + bytecode.size();
    uint16_t count = readU2(handlers);
    return {readU2(body.data()), readU2(body.data() + 2), count, bytecode,
            Attributes(handlers + 2 + size_t{8} * count)};
  }

  ExceptionHandler handler(size_t position) const {
    const uint8_t* at = bytecode.data() + bytecode.size() + 2 + 8 * position;
    return {readU2(at), readU2(at + 2), readU2(at + 4), readU2(at + 6)};
  }

  // The source line of a bytecode offset, from all the LineNumberTables; -1 if unknown.
  int32_t lineAt(const ConstantPool& pool, uint32_t offset) const;

  // The name of a local variable at a bytecode offset, from all the LocalVariableTables; empty if unknown.
  std::string_view localName(const ConstantPool& pool, uint32_t slot, uint32_t offset) const;
};

// JVMS 4.7.6. Each index but the first may be 0.
struct InnerClass {
  uint16_t innerIndex;
  uint16_t outerIndex;
  uint16_t nameIndex;
  uint16_t flags;
  const uint8_t* next;

  static InnerClass at(const uint8_t* start) {
    return {readU2(start), readU2(start + 2), readU2(start + 4), readU2(start + 6), start + 8};
  }
  const uint8_t* end() const { return next; }
};

// JVMS 4.7.23
struct BootstrapMethod {
  uint16_t handleIndex;
  IndexList arguments;
  const uint8_t* next;

  static BootstrapMethod at(const uint8_t* start) {
    return {readU2(start), IndexList(start + 2), start + 4 + size_t{2} * readU2(start + 2)};
  }
  const uint8_t* end() const { return next; }
};

// JVMS 4.7.30
struct RecordComponent {
  uint16_t nameIndex;
  uint16_t descriptorIndex;
  Attributes attributes;

  static RecordComponent at(const uint8_t* start) {
    return {readU2(start), readU2(start + 2), Attributes(start + 4)};
  }
  const uint8_t* end() const { return attributes.limit(); }
};

// These take the attributes of a class. A missing attribute gives an empty list.
CountedList<InnerClass> innerClasses(const ConstantPool& pool, Attributes attributes);
CountedList<RecordComponent> recordComponents(const ConstantPool& pool, Attributes attributes);

// The bootstrap method that a DynamicRef names.
BootstrapMethod bootstrapMethod(const ConstantPool& pool, Attributes attributes, uint32_t bootstrapIndex);

// Whether RuntimeVisibleAnnotations has one of this type, such as "Ljdk/internal/vm/annotation/Hidden;".
// It is safe on malformed annotations.
bool hasAnnotation(const ConstantPool& pool, Attributes attributes, std::string_view descriptor);

}  // namespace nib::classfile
