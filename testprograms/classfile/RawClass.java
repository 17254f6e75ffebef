package classfile;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jdk.internal.org.objectweb.asm.Opcodes;

/** A class file put together byte by byte, with mistakes that ASM would not let through. */
final class RawClass implements Opcodes {
  static final String OBJECT = "java/lang/Object";
  static final byte[] NONE = u2(0);

  // Instructions that ASM has no names for.
  static final int LDC_W = 19;
  static final int LDC2_W = 20;
  static final int WIDE = 196;
  static final int JSR_W = 201;

  int version;
  int access = ACC_PUBLIC | ACC_SUPER;
  String name = "Sample";
  String superName = OBJECT;
  int maxStack = 6;
  int maxLocals = 6;
  final List<byte[]> interfaces = new ArrayList<>();
  final List<byte[]> attributes = new ArrayList<>();

  // These go into the next Code attribute.
  final List<byte[]> handlers = new ArrayList<>();
  final List<byte[]> codeAttributes = new ArrayList<>();

  private final List<byte[]> fields = new ArrayList<>();
  private final List<byte[]> methods = new ArrayList<>();
  private final ByteArrayOutputStream pool = new ByteArrayOutputStream();
  private final Map<String, Integer> indexes = new HashMap<>();
  private int poolCount = 1;

  /** As in ASM, the minor version is in the upper half. */
  RawClass(int version) {
    this.version = version;
  }

  /** A number or a character is one byte, and a string is one byte for each character. */
  static byte[] join(Object... pieces) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (Object piece : pieces) {
      if (piece instanceof byte[] array) {
        bytes.writeBytes(array);
      } else if (piece instanceof String text) {
        bytes.writeBytes(text.getBytes(StandardCharsets.ISO_8859_1));
      } else {
        bytes.write((Integer) piece);
      }
    }
    return bytes.toByteArray();
  }

  static byte[] u2(int value) {
    return new byte[] {(byte) (value >> 8), (byte) value};
  }

  static byte[] u4(int value) {
    return join(u2(value >> 16), u2(value));
  }

  static byte[] counted(Object... items) {
    return join(u2(items.length), join(items));
  }

  /** Adds a constant unless it is there, and returns its index. */
  byte[] constant(int tag, Object... body) {
    byte[] entry = join(tag, join(body));
    return u2(indexes.computeIfAbsent(new String(entry, StandardCharsets.ISO_8859_1), key -> {
      int index = poolCount;
      pool.writeBytes(entry);
      poolCount += tag == 5 || tag == 6 ? 2 : 1;
      return index;
    }));
  }

  byte[] utf8(String text) {
    return constant(1, u2(text.length()), text);
  }

  byte[] type(String className) {
    return constant(7, utf8(className));
  }

  byte[] nameAndType(String member, String descriptor) {
    return constant(12, utf8(member), utf8(descriptor));
  }

  byte[] fieldRef(String owner, String member, String descriptor) {
    return constant(9, type(owner), nameAndType(member, descriptor));
  }

  byte[] methodRef(String owner, String member, String descriptor) {
    return constant(10, type(owner), nameAndType(member, descriptor));
  }

  byte[] interfaceRef(String owner, String member, String descriptor) {
    return constant(11, type(owner), nameAndType(member, descriptor));
  }

  byte[] attribute(String attributeName, Object... body) {
    byte[] bytes = join(body);
    return join(utf8(attributeName), u4(bytes.length), bytes);
  }

  byte[] code(Object... instructions) {
    byte[] bytes = join(instructions);
    byte[] tables = join(counted(handlers.toArray()), counted(codeAttributes.toArray()));
    handlers.clear();
    codeAttributes.clear();
    return attribute("Code", u2(maxStack), u2(maxLocals), u4(bytes.length), bytes, tables);
  }

  RawClass with(String attributeName, Object... body) {
    attributes.add(attribute(attributeName, body));
    return this;
  }

  RawClass withInCode(String attributeName, Object... body) {
    codeAttributes.add(attribute(attributeName, body));
    return this;
  }

  RawClass frames(Object... frames) {
    return withInCode("StackMapTable", counted(frames));
  }

  RawClass handler(int start, int end, int target, byte[] catchType) {
    handlers.add(join(u2(start), u2(end), u2(target), catchType));
    return this;
  }

  RawClass flags(int flags) {
    access = flags;
    return this;
  }

  RawClass extending(String className) {
    superName = className;
    return this;
  }

  RawClass implementing(String interfaceName) {
    interfaces.add(type(interfaceName));
    return this;
  }

  RawClass field(int flags, String member, String descriptor, Object... memberAttributes) {
    fields.add(join(u2(flags), utf8(member), utf8(descriptor), counted(memberAttributes)));
    return this;
  }

  RawClass method(int flags, String member, String descriptor, Object... memberAttributes) {
    methods.add(join(u2(flags), utf8(member), utf8(descriptor), counted(memberAttributes)));
    return this;
  }

  /** Adds the public static method `run`. */
  RawClass run(String descriptor, Object... instructions) {
    return method(ACC_PUBLIC | ACC_STATIC, "run", descriptor, code(instructions));
  }

  byte[] bytes() {
    byte[] names = join(u2(access), type(name), superName == null ? NONE : type(superName));
    return join(u4(0xCAFEBABE), u4(version), u2(poolCount), pool.toByteArray(), names, counted(interfaces.toArray()),
        counted(fields.toArray()), counted(methods.toArray()), counted(attributes.toArray()));
  }
}
