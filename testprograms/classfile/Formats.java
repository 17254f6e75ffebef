package classfile;

import static classfile.RawClass.NONE;
import static classfile.RawClass.OBJECT;
import static classfile.RawClass.counted;
import static classfile.RawClass.join;
import static classfile.RawClass.u2;
import static classfile.RawClass.u4;
import static support.Report.attempt;
import static support.Report.kind;
import static support.Report.print;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import jdk.internal.org.objectweb.asm.Opcodes;

/** Malformed class files (JVMS 4.8). */
// run: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
// tags: sanitize
public class Formats implements Opcodes {
  private static final int INTERFACE = ACC_PUBLIC | ACC_INTERFACE | ACC_ABSTRACT;

  static void says(String label, int version, Consumer<RawClass> shape) {
    print(label, RawLoader.headlineOf(RawLoader.failureOf(version, shape)));
  }

  static void says(String label, Consumer<RawClass> shape) {
    says(label, V17, shape);
  }

  /** For an error whose wording is the VM's choice. */
  static void gives(String label, int version, Consumer<RawClass> shape) {
    print(label, RawLoader.kindOf(RawLoader.failureOf(version, shape)));
  }

  static void gives(String label, Consumer<RawClass> shape) {
    gives(label, V17, shape);
  }

  /** Prints, for several versions, which of the combinations of up to two more flags are legal, as a hash. */
  static void sweep(String label, int base, ObjIntConsumer<RawClass> shape) {
    StringBuilder line = new StringBuilder();
    for (int version : new int[] {V1_4, V1_7, V17}) {
      int hash = 0;
      for (int first = 1; first <= ACC_ENUM; first *= 2) {
        for (int second = first; second <= ACC_ENUM; second *= 2) {
          int flags = base ^ (first | second);
          hash = 31 * hash + (RawLoader.failureOf(version, raw -> shape.accept(raw, flags)) == null ? 1 : 2);
        }
      }
      line.append(' ').append(Integer.toHexString(hash));
    }
    print(label, line.substring(1));
  }

  static RawClass method(RawClass raw, int flags, String name) {
    return (flags & (ACC_ABSTRACT | ACC_NATIVE)) != 0
        ? raw.method(flags, name, "()V")
        : raw.method(flags, name, "()V", raw.code(ACONST_NULL, ATHROW));
  }

  static void wholeFile() {
    byte[] good = new RawClass(V17).bytes();
    attempt("empty", () -> new RawLoader().define("Sample", new byte[0]));
    attempt("truncated", () -> new RawLoader().define("Sample", Arrays.copyOf(good, good.length - 1)));
    attempt("extra bytes", () -> new RawLoader().define("Sample", join(good, 0)));
    attempt("magic", () -> new RawLoader().define("Sample", join("<html>", good)));
    attempt("magic without a name", () -> new RawLoader().define(null, join("<html>", good)));
    kind("wrong name", () -> new RawLoader().define("Other", good));
    says("version 44", 44, raw -> {});
    says("version 45.0", 45, raw -> {});
    says("minor version of 55", 7 << 16 | V11, raw -> {});
    says("minor version of 56", 7 << 16 | V12, raw -> {});
    says("preview of 60", 0xFFFF0000 | 60, raw -> {});
    says("preview of 61", 0xFFFF0000 | V17, raw -> {});
    print("version 65", RawLoader.headlineOf(RawLoader.failureOf(65, raw -> {})).replaceAll("(61\\.0).*", "$1"));
    says("module", raw -> raw.flags(ACC_MODULE));
    says("no superclass", raw -> raw.extending(null));
    says("array as superclass", raw -> raw.extending("[I"));
    says("array as interface", raw -> raw.implementing("[I"));
    says("interface with a superclass", raw -> raw.flags(INTERFACE).extending("java/lang/Number"));
    says("interface twice", raw -> raw.implementing("java/lang/Runnable").implementing("java/lang/Runnable"));
  }

  static void constants() {
    says("unknown tag", raw -> raw.constant(2, u2(1)));
    says("package constant", raw -> raw.constant(20, raw.utf8("p")));
    says("method type in 50", V1_6, raw -> raw.constant(16, raw.utf8("()V")));
    says("zero byte", raw -> raw.utf8("a\0"));
    says("overlong in 47", V1_3, raw -> raw.utf8("\301\201"));
    says("overlong in 48", V1_4, raw -> raw.utf8("\301\201"));
    says("string of nothing", raw -> raw.constant(8, u2(99)));
    says("string of half a long", raw -> raw.constant(8, u2(raw.constant(5, u4(0), u4(0))[1] + 1)));
    for (String name : new String[] {"", "a.b", "a//b", "a/", "/a", "a;", "[V", "[La", "a-b", "1a"}) {
      print("class name '" + name + "'", RawLoader.kindOf(RawLoader.failureOf(V1_4, raw -> raw.type(name))),
          RawLoader.kindOf(RawLoader.failureOf(V17, raw -> raw.type(name))));
    }
    says("class name", raw -> raw.type("a.b"));
    gives("256 dimensions", raw -> raw.type("[".repeat(256) + "I"));
    says("field of a method's type", raw -> raw.fieldRef(OBJECT, "f", "()V"));
    says("method of a field's type", raw -> raw.methodRef(OBJECT, "m", "I"));
    says("reference to <clinit>", raw -> raw.methodRef(OBJECT, "<clinit>", "()V"));
    gives("reference to <init> with a result", raw -> raw.methodRef(OBJECT, "<init>", "()I"));
    says("handle kind", raw -> raw.constant(15, 0, raw.methodRef(OBJECT, "m", "()V")));
    says("field handle of a method", raw -> raw.constant(15, H_GETFIELD, raw.methodRef(OBJECT, "m", "()V")));
    says("virtual handle of <init>", raw -> raw.constant(15, H_INVOKEVIRTUAL, raw.methodRef(OBJECT, "<init>", "()V")));
    says("constructor handle", raw -> raw.constant(15, H_NEWINVOKESPECIAL, raw.methodRef(OBJECT, "m", "()V")));
    says("no bootstrap methods", raw -> raw.constant(18, u2(0), raw.nameAndType("m", "()V")));
    says("too few bootstrap methods",
        raw -> raw.with("BootstrapMethods", NONE).constant(18, u2(0), raw.nameAndType("m", "()V")));
  }

  static void members() {
    says("class flags", raw -> raw.flags(ACC_FINAL | ACC_ABSTRACT));
    says("field flags", raw -> raw.field(ACC_PUBLIC | ACC_PRIVATE, "f", "I"));
    says("method flags", raw -> method(raw, ACC_ABSTRACT | ACC_STATIC, "m"));
    sweep("flags of classes", 0, RawClass::flags);
    sweep("flags of fields", 0, (raw, flags) -> raw.field(flags, "f", "I"));
    sweep("flags of constants", ACC_PUBLIC | ACC_STATIC | ACC_FINAL,
        (raw, flags) -> raw.flags(INTERFACE).field(flags, "f", "I"));
    sweep("flags of methods", 0, (raw, flags) -> method(raw, flags, "m"));
    sweep("flags of constructors", 0, (raw, flags) -> method(raw, flags, "<init>"));
    sweep("flags in interfaces", ACC_PUBLIC, (raw, flags) -> method(raw.flags(INTERFACE), flags, "m"));
    says("field name", raw -> raw.field(0, "a;", "I"));
    says("field type", raw -> raw.field(0, "f", "V"));
    says("field twice", raw -> raw.field(0, "f", "I").field(0, "f", "J").field(ACC_STATIC, "f", "I"));
    says("method name", raw -> method(raw, 0, "<m>"));
    says("method type", raw -> raw.method(ACC_NATIVE, "m", "(V)V"));
    says("method twice", raw -> method(method(raw, 0, "m"), ACC_STATIC, "m"));
    says("255 arguments", raw -> raw.method(ACC_NATIVE | ACC_STATIC, "m", "(" + "J".repeat(127) + "I)V"));
    says("256 arguments", raw -> raw.method(ACC_NATIVE, "m", "(" + "J".repeat(127) + "I)V"));
    says("<clinit> of an instance in 50", V1_6, raw -> raw.method(0, "<clinit>", "()V", raw.code(RETURN)));
    says("<clinit> of an instance in 51", V1_7, raw -> raw.method(0, "<clinit>", "()V", raw.code(RETURN)));
    says("<clinit> with arguments in 51", V1_7, raw -> raw.method(ACC_STATIC, "<clinit>", "(I)V", raw.code(RETURN)));
    says("<init> in an interface", raw -> method(raw.flags(INTERFACE), ACC_PUBLIC, "<init>"));
    says("no code", raw -> raw.method(0, "m", "()V"));
    says("native with code", raw -> raw.method(ACC_NATIVE, "m", "()V", raw.code(RETURN)));
    says("code twice", raw -> raw.method(0, "m", "()V", raw.code(RETURN), raw.code(RETURN)));
    says("empty code", raw -> raw.run("()V"));
    says("64 KiB of code", raw -> raw.run("()V", new byte[65535], RETURN));
    says("too few locals", raw -> raw.run("(JJJI)V", RETURN));
    says("empty try block", raw -> raw.handler(0, 0, 0, NONE).run("()V", RETURN));
    says("handler past the end", raw -> raw.handler(0, 1, 1, NONE).run("()V", RETURN));
    says("catch type", raw -> raw.handler(0, 1, 0, raw.utf8("x")).run("()V", RETURN));
  }

  static Consumer<RawClass> constantField(int flags, String type) {
    return raw -> raw.field(flags, "f", type, raw.attribute("ConstantValue", raw.constant(3, u4(1))));
  }

  static byte[] variable(RawClass raw, int start, int length, String type, int slot) {
    return join(u2(start), u2(length), raw.utf8("v"), raw.utf8(type), u2(slot));
  }

  static Consumer<RawClass> variables(int count, int start, int length, String type, int slot) {
    return raw -> {
      for (int i = 0; i < count; i++) {
        raw.withInCode("LocalVariableTable", counted(variable(raw, start, length, type, slot)));
      }
      raw.run("()V", BIPUSH, 0, RETURN);
    };
  }

  static void attributes() {
    says("unknown attribute", raw -> raw.with("Whatever", "anything"));
    says("attribute in another place", raw -> raw.with("Code", "anything"));
    says("attribute of a later version", V1_8, raw -> raw.with("NestHost", "anything"));
    says("malformed annotations", raw -> raw.with("RuntimeVisibleAnnotations", "anything"));
    gives("attribute without a name", raw -> raw.attributes.add(join(NONE, u4(0))));
    says("constant of another type", constantField(ACC_STATIC, "J"));
    says("constant for an object", constantField(ACC_STATIC, "Ljava/lang/String;"));
    says("constant of an instance", constantField(0, "J"));
    for (String name : new String[] {"SourceFile", "Signature", "NestHost", "NestMembers", "InnerClasses",
        "EnclosingMethod", "BootstrapMethods", "PermittedSubclasses", "Record", "Synthetic", "Deprecated"}) {
      gives("short " + name, raw -> raw.with(name, 0).with("Padding", new byte[9]));
    }
    gives("source file twice", raw -> raw.with("SourceFile", raw.utf8("a")).with("SourceFile", raw.utf8("a")));
    gives("host and members", raw -> raw.with("NestHost", raw.type("A")).with("NestMembers", NONE));
    says("sealed and final", raw -> raw.flags(ACC_FINAL).with("PermittedSubclasses", counted(raw.type("A"))));
    says("inner and outer", raw -> raw.with("InnerClasses", counted(join(raw.type("A"), raw.type("A"), u4(0)))));
    says("inner module", raw -> raw.with("InnerClasses", counted(join(raw.type("A"), u4(0), u2(ACC_MODULE)))));
    gives("exception that is no class",
        raw -> raw.method(ACC_NATIVE, "m", "()V", raw.attribute("Exceptions", counted(raw.utf8("x")))));
    says("record component", raw -> raw.extending("java/lang/Record").flags(ACC_FINAL)
        .with("Record", counted(join(raw.utf8("x"), raw.utf8("V"), NONE))));
    says("line number", raw -> raw.withInCode("LineNumberTable", counted(u4(0x10001))).run("()V", RETURN));
    says("variable past the code", variables(1, 0, 4, "I", 0));
    says("variable past the locals", variables(1, 0, 3, "J", 5));
    says("variable twice", variables(2, 0, 3, "I", 0));
    says("variable twice in 48", V1_4, variables(2, 0, 3, "I", 0));
    gives("variable within an instruction", variables(1, 1, 1, "I", 0));
    gives("variable within an instruction in 50", V1_6, variables(1, 1, 1, "I", 0));
  }

  public static void main(String[] arguments) {
    wholeFile();
    constants();
    members();
    attributes();
  }
}

// expect: empty: ClassFormatError: Truncated class file
// expect: truncated: ClassFormatError: Truncated class file
// expect: extra bytes: ClassFormatError: Extra bytes at the end of class file Sample
// expect: magic: ClassFormatError: Incompatible magic value 1013478509 in class file Sample
// expect: magic without a name: ClassFormatError: Incompatible magic value 1013478509 in class file <Unknown>
// expect: wrong name: NoClassDefFoundError
// expect: version 44: UnsupportedClassVersionError: Sample (class file version 44.0) was compiled with an invalid major version
// expect: version 45.0: ok
// expect: minor version of 55: ok
// expect: minor version of 56: UnsupportedClassVersionError: Sample (class file version 56.7) was compiled with an invalid non-zero minor version
// expect: preview of 60: UnsupportedClassVersionError: Sample (class file version 60.65535) was compiled with preview features that are unsupported. This version of the Java Runtime only recognizes preview features for class file version 61.65535
// expect: preview of 61: UnsupportedClassVersionError: Preview features are not enabled for Sample (class file version 61.65535). Try running with '--enable-preview'
// expect: version 65: UnsupportedClassVersionError: Sample has been compiled by a more recent version of the Java Runtime (class file version 65.0), this version of the Java Runtime only recognizes class file versions up to 61.0
// expect: module: NoClassDefFoundError: Sample is not a class because access_flag ACC_MODULE is set
// expect: no superclass: ClassFormatError: Invalid superclass index 0 in class file Sample
// expect: array as superclass: ClassFormatError: Bad superclass name in class file Sample
// expect: array as interface: ClassFormatError: Bad interface name in class file Sample
// expect: interface with a superclass: ClassFormatError: Interfaces must have java.lang.Object as superclass in class file Sample
// expect: interface twice: ClassFormatError: Duplicate interface name "java/lang/Runnable" in class file Sample
// expect: unknown tag: ClassFormatError: Unknown constant tag 2 in class file Sample
// expect: package constant: ClassFormatError: Unknown constant tag 20 in class file Sample
// expect: method type in 50: ClassFormatError: Class file version does not support constant tag 16 in class file Sample
// expect: zero byte: ClassFormatError: Illegal UTF8 string in constant pool in class file Sample
// expect: overlong in 47: ok
// expect: overlong in 48: ClassFormatError: Illegal UTF8 string in constant pool in class file Sample
// expect: string of nothing: ClassFormatError: Invalid constant pool index 99 in class file Sample
// expect: string of half a long: ClassFormatError: Invalid constant pool index 2 in class file Sample
// expect: class name '': ClassFormatError ClassFormatError
// expect: class name 'a.b': ClassFormatError ClassFormatError
// expect: class name 'a//b': ClassFormatError ClassFormatError
// expect: class name 'a/': ok ClassFormatError
// expect: class name '/a': ok ClassFormatError
// expect: class name 'a;': ClassFormatError ClassFormatError
// expect: class name '[V': ClassFormatError ClassFormatError
// expect: class name '[La': ClassFormatError ClassFormatError
// expect: class name 'a-b': ClassFormatError ok
// expect: class name '1a': ClassFormatError ok
// expect: class name: ClassFormatError: Illegal class name "a.b" in class file Sample
// expect: 256 dimensions: ClassFormatError
// expect: field of a method's type: ClassFormatError: Field "f" in class Sample has illegal signature "()V"
// expect: method of a field's type: ClassFormatError: Method "m" in class Sample has illegal signature "I"
// expect: reference to <clinit>: ClassFormatError: Bad method name at constant pool index 3 in class file Sample
// expect: reference to <init> with a result: ClassFormatError
// expect: handle kind: ClassFormatError: Bad method handle kind at constant pool index 7 in class file Sample
// expect: field handle of a method: ClassFormatError: Invalid constant pool index 6 in class file Sample (not a field)
// expect: virtual handle of <init>: ClassFormatError: Bad method name at constant pool index 3 in class file Sample
// expect: constructor handle: ClassFormatError: Bad constructor name at constant pool index 3 in class file Sample
// expect: no bootstrap methods: ClassFormatError: Missing BootstrapMethods attribute in class file Sample
// expect: too few bootstrap methods: ClassFormatError: Short length on BootstrapMethods in class file Sample
// expect: class flags: ClassFormatError: Illegal class modifiers in class Sample: 0x410
// expect: field flags: ClassFormatError: Illegal field modifiers in class Sample: 0x3
// expect: method flags: ClassFormatError: Method m in class Sample has illegal modifiers: 0x408
// expect: flags of classes: 9a8f2360 4d01c9c1 4d01c9c1
// expect: flags of fields: a4bf081e a4bf081e a4bf081e
// expect: flags of constants: 9c012200 875baa9e 875baa9e
// expect: flags of methods: f1e89ddd c5700d9b e39243fc
// expect: flags of constructors: ba3a8000 970338fe 970338fe
// expect: flags in interfaces: 8197d75f dd1ce8bd 2afecb61
// expect: field name: ClassFormatError: Illegal field name "a;" in class Sample
// expect: field type: ClassFormatError: Field "f" in class Sample has illegal signature "V"
// expect: field twice: ClassFormatError: Duplicate field name "f" with signature "I" in class file Sample
// expect: method name: ClassFormatError: Illegal method name "<m>" in class Sample
// expect: method type: ClassFormatError: Method "m" in class Sample has illegal signature "(V)V"
// expect: method twice: ClassFormatError: Duplicate method name "m" with signature "()V" in class file Sample
// expect: 255 arguments: ok
// expect: 256 arguments: ClassFormatError: Too many arguments in method signature in class file Sample
// expect: <clinit> of an instance in 50: ok
// expect: <clinit> of an instance in 51: ClassFormatError: Method <clinit> is not static in class file Sample
// expect: <clinit> with arguments in 51: ClassFormatError: Method "<clinit>" in class Sample has illegal signature "(I)V"
// expect: <init> in an interface: ClassFormatError: Interface cannot have a method named <init>, class file Sample
// expect: no code: ClassFormatError: Absent Code attribute in method that is not native or abstract in class file Sample
// expect: native with code: ClassFormatError: Code attribute in native or abstract methods in class file Sample
// expect: code twice: ClassFormatError: Multiple Code attributes in class file Sample
// expect: empty code: ClassFormatError: Invalid method Code length 0 in class file Sample
// expect: 64 KiB of code: ClassFormatError: Invalid method Code length 65536 in class file Sample
// expect: too few locals: ClassFormatError: Arguments can't fit into locals in class file Sample
// expect: empty try block: ClassFormatError: Illegal exception table range in class file Sample
// expect: handler past the end: ClassFormatError: Illegal exception table handler in class file Sample
// expect: catch type: ClassFormatError: Catch type in exception table has bad constant type in class file Sample
// expect: unknown attribute: ok
// expect: attribute in another place: ok
// expect: attribute of a later version: ok
// expect: malformed annotations: ok
// expect: attribute without a name: ClassFormatError
// expect: constant of another type: ClassFormatError: Inconsistent constant value type in class file Sample
// expect: constant for an object: ClassFormatError: Bad string initial value in class file Sample
// expect: constant of an instance: ok
// expect: short SourceFile: ClassFormatError
// expect: short Signature: ClassFormatError
// expect: short NestHost: ClassFormatError
// expect: short NestMembers: ClassFormatError
// expect: short InnerClasses: ClassFormatError
// expect: short EnclosingMethod: ClassFormatError
// expect: short BootstrapMethods: ClassFormatError
// expect: short PermittedSubclasses: ClassFormatError
// expect: short Record: ClassFormatError
// expect: short Synthetic: ClassFormatError
// expect: short Deprecated: ClassFormatError
// expect: source file twice: ClassFormatError
// expect: host and members: ClassFormatError
// expect: sealed and final: ClassFormatError: PermittedSubclasses attribute in final class file Sample
// expect: inner and outer: ClassFormatError: Class is both outer and inner class in class file Sample
// expect: inner module: NoClassDefFoundError: Sample is not a class because access_flag ACC_MODULE is set
// expect: exception that is no class: ClassFormatError
// expect: record component: ClassFormatError: Field "x" in class Sample has illegal signature "V"
// expect: line number: ClassFormatError: Invalid pc in LineNumberTable in class file Sample
// expect: variable past the code: ClassFormatError: Invalid length 4 in LocalVariableTable in class file Sample
// expect: variable past the locals: ClassFormatError: Invalid index 5 in LocalVariableTable in class file Sample
// expect: variable twice: ClassFormatError: Duplicated LocalVariableTable attribute entry for 'v' in class file Sample
// expect: variable twice in 48: ok
// expect: variable within an instruction: ClassFormatError
// expect: variable within an instruction in 50: ok
