#include "classfile/attributes.h"

namespace nib::classfile {
namespace {

constexpr uint32_t kDeepestAnnotation = 64;

bool skipElementValue(Reader& reader, uint32_t depth);

// JVMS 4.7.16, after the annotation's type.
bool skipElementPairs(Reader& reader, uint32_t depth) {
  for (uint32_t left = reader.u2(); left > 0; --left) {
    reader.skip(2);
    if (!skipElementValue(reader, depth)) {
      return false;
    }
  }
  return !reader.truncated();
}

bool skipElementValue(Reader& reader, uint32_t depth) {
  if (depth > kDeepestAnnotation) {
    return false;
  }
  switch (reader.u1()) {
    case '@':
      reader.skip(2);
      return skipElementPairs(reader, depth + 1);
    case '[':
      for (uint32_t left = reader.u2(); left > 0; --left) {
        if (!skipElementValue(reader, depth + 1)) {
          return false;
        }
      }
      break;
    case 'e':
      reader.skip(4);
      break;
    default:
      reader.skip(2);
  }
  return !reader.truncated();
}

template <typename Item>
CountedList<Item> listIn(const std::optional<Bytes>& body) {
  return body ? CountedList<Item>(body->data()) : CountedList<Item>();
}

}  // namespace

// JVMS table 4.7-B, but for the attributes that HotSpot honours in every version.
uint16_t firstVersionOfAttribute(std::string_view name) {
  if (name == "Signature" || name == "EnclosingMethod" || name == "LocalVariableTypeTable" ||
      name == "AnnotationDefault" || name.starts_with("Runtime")) {
    return 49;
  }
  if (name == "StackMapTable") {
    return 50;
  }
  if (name == "BootstrapMethods") {
    return 51;
  }
  if (name == "NestHost" || name == "NestMembers") {
    return 55;
  }
  if (name == "Record") {
    return 60;
  }
  return name == "PermittedSubclasses" ? 61 : 45;
}

std::optional<Bytes> Attributes::find(const ConstantPool& pool, std::string_view name) const {
  for (const Attribute attribute : *this) {
    if (pool.utf8(attribute.nameIndex) == name) {
      const uint16_t majorVersion = readU2(pool.classBytes() + 6);
      return majorVersion >= firstVersionOfAttribute(name) ? std::optional(attribute.bytes) : std::nullopt;
    }
  }
  return std::nullopt;
}

int32_t Code::lineAt(const ConstantPool& pool, uint32_t offset) const {
  int32_t line = -1;
  uint32_t closestStart = 0;
  for (const Attribute attribute : attributes) {
    if (pool.utf8(attribute.nameIndex) != "LineNumberTable") {
      continue;
    }
    for (const uint8_t* entry = attribute.bytes.data() + 2; entry < attribute.end(); entry += 4) {
      const uint32_t start = readU2(entry);
      if (start == offset) {
        return readU2(entry + 2);
      }
      if (start < offset && start >= closestStart) {
        closestStart = start;
        line = readU2(entry + 2);
      }
    }
  }
  return line;
}

std::string_view Code::localName(const ConstantPool& pool, uint32_t slot, uint32_t offset) const {
  for (const Attribute attribute : attributes) {
    if (pool.utf8(attribute.nameIndex) != "LocalVariableTable") {
      continue;
    }
    for (const uint8_t* entry = attribute.bytes.data() + 2; entry < attribute.end(); entry += 10) {
      const uint32_t start = readU2(entry);
      if (readU2(entry + 8) == slot && offset >= start && offset <= start + readU2(entry + 2)) {
        return pool.utf8(readU2(entry + 4));
      }
    }
  }
  return {};
}

CountedList<InnerClass> innerClasses(const ConstantPool& pool, Attributes attributes) {
  return listIn<InnerClass>(attributes.find(pool, "InnerClasses"));
}

CountedList<RecordComponent> recordComponents(const ConstantPool& pool, Attributes attributes) {
  return listIn<RecordComponent>(attributes.find(pool, "Record"));
}

BootstrapMethod bootstrapMethod(const ConstantPool& pool, Attributes attributes, uint32_t bootstrapIndex) {
  auto method = listIn<BootstrapMethod>(attributes.find(pool, "BootstrapMethods")).begin();
  for (; bootstrapIndex > 0; --bootstrapIndex) {
    ++method;
  }
  return *method;
}

bool hasAnnotation(const ConstantPool& pool, Attributes attributes, std::string_view descriptor) {
  Reader reader(attributes.find(pool, "RuntimeVisibleAnnotations").value_or(Bytes()));
  for (uint32_t left = reader.u2(); left > 0; --left) {
    const uint16_t type = reader.u2();
    if (pool.has(type, Tag::kUtf8) && pool.utf8(type) == descriptor) {
      return true;
    }
    if (!skipElementPairs(reader, 0)) {
      break;
    }
  }
  return false;
}

}  // namespace nib::classfile
