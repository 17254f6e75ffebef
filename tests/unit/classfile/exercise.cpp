#include "exercise.h"

#include "class_builder.h"
#include "classfile/descriptors.h"
#include "classfile/modified_utf8.h"

namespace nib::classfile::testing {
namespace {

// Makes the sanitizers look at every byte of a view.
void touch(std::string_view text) {
  [[maybe_unused]] static volatile size_t sink = 0;
  sink = toStandardUtf8(text).size();
}

ClassBuilder classWithAllConstants() {
  ClassBuilder builder(49);
  for (const char* type : {"I", "J", "Ljava/lang/String;"}) {
    builder.memberRef(Tag::kFieldRef, "Sample", "field", type);
    builder.addField(0, "field", type);
  }
  builder.constant(Tag::kInteger, u4(7));
  builder.constant(Tag::kFloat, u4(7));
  builder.constant(Tag::kLong, u4(7) + u4(7));
  builder.constant(Tag::kDouble, u4(7) + u4(7));
  builder.constant(Tag::kString, builder.utf8("field"));
  builder.classRef("[[I");
  builder.classRef("[Ljava/lang/String;");
  builder.methodRef("java/lang/Object", "<init>", "()V");
  builder.methodRef("java/lang/Error", "<init>", "()V");
  builder.methodRef("java/lang/String", "length", "()I");
  builder.methodRef("java/lang/Math", "max", "(JJ)J");
  builder.methodRef("java/lang/Object", "clone", "()Ljava/lang/Object;");
  builder.memberRef(Tag::kInterfaceMethodRef, "java/lang/Runnable", "run", "()V");
  return builder;
}

void readMember(const ConstantPool& pool, const Member& member) {
  hasAnnotation(pool, member.attributes, "Ljava/lang/Deprecated;");
  if (const std::optional<Bytes> signature = member.attributes.find(pool, "Signature")) {
    touch(pool.utf8(readU2(signature->data())));
  }
  if (!member.descriptor.starts_with('(')) {
    return;
  }
  touch(returnType(member.descriptor));
  if (const std::optional<Bytes> body = member.attributes.find(pool, "Code")) {
    const Code code = Code::decode(*body);
    code.lineAt(pool, code.bytecode.size() - 1);
    touch(code.localName(pool, 0, 0));
  }
}

void readClass(const ClassFile& file) {
  const ConstantPool pool = file.pool();
  for (const std::vector<Member>* members : {&file.fields, &file.methods}) {
    for (const Member& member : *members) {
      readMember(pool, member);
    }
  }
  for (const InnerClass inner : innerClasses(pool, file.attributes)) {
    touch(pool.className(inner.innerIndex));
  }
  for (const RecordComponent component : recordComponents(pool, file.attributes)) {
    touch(pool.utf8(component.nameIndex));
  }
  for (uint32_t index = 1; index < pool.count(); ++index) {
    if (pool.tag(index) == Tag::kDynamic || pool.tag(index) == Tag::kInvokeDynamic) {
      const BootstrapMethod method =
          bootstrapMethod(pool, file.attributes, pool.dynamic(index).bootstrapIndex);
      touch(pool.memberRef(pool.methodHandle(method.handleIndex).memberIndex).name);
    }
  }
}

std::string nativeWords(std::initializer_list<size_t> values) {
  std::string bytes;
  for (const size_t value : values) {
    const auto word = static_cast<uint32_t>(value);
    bytes.append(reinterpret_cast<const char*>(&word), sizeof word);
  }
  return bytes;
}

std::string little(uint64_t value, size_t size) {
  std::string bytes;
  for (; bytes.size() < size; value >>= 8) {
    bytes.push_back(static_cast<char>(value));
  }
  return bytes;
}

uint32_t imageHash(std::string_view path, uint32_t hash) {
  for (const uint8_t byte : asBytes(path)) {
    hash = (hash * 0x01000193) ^ byte;
  }
  return hash & INT32_MAX;
}

}  // namespace

std::string classAroundCode(Bytes input) {
  static const ClassBuilder kTemplate = classWithAllConstants();
  ClassBuilder builder = kTemplate;
  Reader reader(input);
  MethodBody body{.code = {}, .maxStack = 12, .maxLocals = 12};
  for (uint32_t left = reader.u1() % 4; left > 0; --left) {
    const uint16_t catchType = left == 2 ? indexIn(builder.classRef("java/lang/Error")) : 0;
    body.handlers.push_back({reader.u1(), reader.u1(), reader.u1(), catchType});
  }
  body.code = asText(reader.take(reader.remaining()));
  builder.addMethod(0, "run", "(ILjava/lang/String;[IJ)V", {builder.codeAttribute(body)});
  return builder.build();
}

std::vector<uint8_t> classFromInput(Bytes input) {
  if (Reader(input).u4() == 0xCAFEBABE) {
    return {input.begin(), input.end()};
  }
  const std::string bytes = classAroundCode(input);
  return {bytes.begin(), bytes.end()};
}

bool exerciseClass(ClassLibrary& library, Bytes bytes) {
  const Result<ClassFile> file = parse(bytes);
  if (!file) {
    return false;
  }
  readClass(*file);
  if (describe(file->pool()).attributes.limit() != bytes.data() + bytes.size()) {
    std::abort();
  }
  return static_cast<bool>(library.check(bytes));
}

// The first hash of every path leads to the same seed, which sends the two paths to their own locations.
std::string smallImage() {
  uint32_t seed = 1;
  constexpr uint32_t kLength = 3;
  while (imageHash("/m/p/A.class", seed) % kLength != 0 || imageHash("/m/notes.txt", seed) % kLength != 1) {
    ++seed;
  }
  const std::string strings = join({0, "m", 0, "p", 0, "A", 0, "class", 0, "notes", 0, "txt", 0});
  const std::string first = join({1 << 3, 1, 2 << 3, 3, 3 << 3, 5, 4 << 3, 7, 7 << 3, 9, 0});
  const std::string second = join({1 << 3, 1, 3 << 3, 13, 4 << 3, 19, 5 << 3, 9, 7 << 3, 9, 0});
  return nativeWords({0xCAFEDADA, 0x10000, 0, 2, kLength, first.size() + second.size(), strings.size()}) +
         nativeWords({seed, seed, seed}) + nativeWords({0, first.size(), UINT32_MAX}) + first + second +
         strings + "p/A.class" + "notes.txt";
}

size_t exerciseImage(Bytes bytes) {
  const Result<JImage> image = JImage::fromMemory(bytes);
  size_t found = 0;
  for (uint32_t index = 0; image && index < image->resourceCount(); ++index) {
    if (const std::optional<JImage::Resource> resource = image->resource(index)) {
      touch(asText(resource->bytes));
      touch(image->moduleOfPackage(resource->base));
      found += image->find(resource->module, resource->name()) ? 1 : 0;
    }
  }
  return found;
}

// APPNOTE.TXT 4.3. The entry is deflated, as one block that is not compressed.
std::string smallJar(const JarShape& shape) {
  const std::string name = "p/A.class";
  const std::string data = join({1, little(9, 2), little(~9, 2), "123456789"});
  const std::string common =
      join({little(20, 2), little(0, 2), little(8, 2), little(0, 4), little(0xCBF43926, 4),
            little(data.size(), 4), little(shape.declaredSize, 4), little(name.size(), 2), little(0, 2)});
  const std::string local = "PK\3\4" + common + name + data;
  const std::string central = "PK\1\2" + little(20, 2) + common + std::string(14, '\0') + name;
  std::string bytes = shape.prefix + local + central;
  if (shape.isZip64) {
    bytes += join({"PK\6\6", little(44, 8), little(45, 2), little(45, 2), little(0, 8), little(1, 8),
                   little(1, 8), little(central.size(), 8), little(local.size(), 8)});
    bytes += join({"PK\6\7", little(0, 4), little(local.size() + central.size(), 8), little(1, 4)});
  }
  return bytes + join({"PK\5\6", little(0, 4), little(1, 2), little(1, 2), little(central.size(), 4),
                       little(shape.isZip64 ? UINT32_MAX : local.size(), 4), little(0, 2)});
}

size_t exerciseJar(Bytes bytes) {
  const Result<Jar> jar = Jar::fromMemory(bytes, "sample.jar");
  size_t intact = 0;
  for (size_t index = 0; jar && index < jar->entryCount(); ++index) {
    intact += jar->read(jar->entryName(index)) ? 1 : 0;
  }
  return intact;
}

}  // namespace nib::classfile::testing
