package instructions;

import static support.Assembler.OBJECT;
import static support.Assembler.emit;
import static support.Assembler.instantiate;
import static support.Report.kind;
import static support.Report.show;

import java.util.function.Consumer;
import jdk.internal.org.objectweb.asm.Label;
import jdk.internal.org.objectweb.asm.MethodVisitor;
import jdk.internal.org.objectweb.asm.Opcodes;
import support.Assembler;

/** Classes that do not fit one another, as after separate compilation (JVMS 5.4.3, 5.4.4, 5.4.6 and 6.5). */
// run[cold]: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
// run[hot]: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED -Drepeat=1200 -Dsun.reflect.inflationThreshold=1000000 -XX:-OmitStackTraceInFastThrow
// tags: sanitize
public class LinkageErrors implements Opcodes {
  private static final int INTERFACE = ACC_PUBLIC | ACC_INTERFACE | ACC_ABSTRACT;
  private static final int CLASS = ACC_PUBLIC | ACC_SUPER;
  private static final String TEXT = "()Ljava/lang/String;";
  private static final Assembler CLASSES = new Assembler();
  private static int callers;

  static Consumer<MethodVisitor> returning(String text) {
    return code -> {
      code.visitLdcInsn(text);
      code.visitInsn(ARETURN);
    };
  }

  static void declareLibrary() {
    CLASSES.declare(V17, "p/Target").constructor()
        .field(ACC_PUBLIC, "own", "I")
        .field(ACC_PUBLIC | ACC_STATIC, "shared", "I")
        .field(ACC_PUBLIC | ACC_STATIC | ACC_FINAL, "constant", "I")
        .field(ACC_PRIVATE | ACC_STATIC, "secret", "I")
        .function("function", TEXT, returning("function"))
        .method(ACC_PUBLIC, "name", TEXT, returning("Target"))
        .method(ACC_STATIC, "local", TEXT, returning("local"))
        .method(ACC_PROTECTED | ACC_STATIC, "inherited", TEXT, returning("inherited"))
        .method(ACC_PUBLIC | ACC_FINAL, "last", TEXT, returning("last"))
        .writer.visitMethod(ACC_PUBLIC | ACC_STATIC | ACC_NATIVE, "unbound", TEXT, null, null);
    CLASSES.declare(V17, ACC_SUPER, "p/Hidden", OBJECT).constructor();
    CLASSES.declare(V17, CLASS | ACC_ABSTRACT, "Abstract", OBJECT).constructor().abstractMethod("name", TEXT);
    CLASSES.declare(V17, CLASS, "Incomplete", "Abstract").constructor();
    CLASSES.declare(V17, INTERFACE, "Named", OBJECT).abstractMethod("name", TEXT);
    CLASSES.declare(V17, INTERFACE, "Left", OBJECT, "Named").method(ACC_PUBLIC, "name", TEXT, returning("Left"));
    CLASSES.declare(V17, INTERFACE, "Right", OBJECT, "Named").method(ACC_PUBLIC, "name", TEXT, returning("Right"));
    CLASSES.declare(V17, INTERFACE, "WasClass", OBJECT).function("function", TEXT, returning("function"));
    CLASSES.declare(V17, INTERFACE, "Unrelated", OBJECT).abstractMethod("name", TEXT);
    CLASSES.declare(V17, INTERFACE, "AbstractAgain", OBJECT, "Left").abstractMethod("name", TEXT);
    CLASSES.declare(V17, CLASS, "Nameless", OBJECT, "Named").constructor();
    CLASSES.declare(V17, CLASS, "Torn", OBJECT, "Left", "Right").constructor();
    CLASSES.declare(V17, CLASS, "OneDefault", OBJECT, "Unrelated", "Left").constructor();
    CLASSES.declare(V17, CLASS, "Masked", OBJECT, "Left", "AbstractAgain").constructor();
    CLASSES.declare(V17, CLASS, "Shy", OBJECT, "Named").constructor().method(0, "name", TEXT, returning("Shy"));
    CLASSES.declare(V17, CLASS, "Private", "p/Target").constructor()
        .method(ACC_PRIVATE, "name", TEXT, returning("Private"));
    CLASSES.declare(V17, CLASS, "Static", "p/Target").constructor().function("name", TEXT, returning("Static"));
  }

  /** Declares a class whose method `run` returns what the code leaves on the stack. */
  static String caller(Consumer<MethodVisitor> body) {
    String name = "Caller" + callers++;
    CLASSES.declare(V1_5, name).function("run", "()Ljava/lang/Object;", body.andThen(code -> code.visitInsn(ARETURN)));
    return name;
  }

  /** An error is thrown again each time the instruction runs. Its wording is the VM's choice. */
  static void fails(String label, Consumer<MethodVisitor> body) {
    String name = caller(body.andThen(code -> code.visitInsn(ACONST_NULL)));
    kind(label, () -> {
      try {
        CLASSES.call(name, "run");
      } catch (LinkageError first) {
        CLASSES.call(name, "run");
      }
    });
  }

  static void yields(String label, Consumer<MethodVisitor> body) {
    String name = caller(body);
    show(label, () -> CLASSES.call(name, "run"));
  }

  static Consumer<MethodVisitor> field(int opcode, String name) {
    return code -> {
      emit(code, ACONST_NULL);
      if (opcode == PUTSTATIC) {
        emit(code, ICONST_1);
      }
      code.visitFieldInsn(opcode, "p/Target", name, "I");
    };
  }

  static Consumer<MethodVisitor> call(int opcode, String receiver, String owner, String name) {
    return code -> {
      if (receiver != null) {
        instantiate(code, receiver);
      }
      code.visitMethodInsn(opcode, owner, name, TEXT, opcode == INVOKEINTERFACE);
    };
  }

  static void loads(String label, int access, String superName, String... interfaces) {
    String name = "Loaded" + callers++;
    CLASSES.declare(V17, access, name, superName.isEmpty() ? name : superName, interfaces)
        .method(ACC_PUBLIC, "last", TEXT, returning("again"));
    kind(label, () -> Class.forName(name, true, CLASSES));
  }

  public static void main(String[] arguments) {
    declareLibrary();
    fails("missing class", code -> instantiate(code, "Missing"));
    fails("missing element class", code -> {
      code.visitInsn(ICONST_1);
      code.visitTypeInsn(ANEWARRAY, "[LMissing;");
    });
    yields("missing class on a path not taken", code -> {
      Label skip = new Label();
      code.visitInsn(ICONST_0);
      code.visitJumpInsn(IFEQ, skip);
      code.visitMethodInsn(INVOKESTATIC, "Missing", "run", "()V", false);
      code.visitLabel(skip);
      code.visitLdcInsn("fine");
    });
    yields("null cast to a missing class", code -> {
      code.visitInsn(ACONST_NULL);
      code.visitTypeInsn(CHECKCAST, "Missing");
    });
    fails("new of an abstract class", code -> instantiate(code, "Abstract"));
    fails("new of an interface", code -> instantiate(code, "Named"));
    fails("class of another package", code -> instantiate(code, "p/Hidden"));

    fails("missing field", field(GETSTATIC, "missing"));
    fails("missing field of null", field(GETFIELD, "missing"));
    fails("getstatic of an instance field", field(GETSTATIC, "own"));
    fails("getfield of a static field", field(GETFIELD, "shared"));
    fails("private field", field(GETSTATIC, "secret"));
    fails("final field", field(PUTSTATIC, "constant"));

    fails("missing method", call(INVOKESTATIC, null, "p/Target", "missing"));
    fails("invokestatic of an instance method", call(INVOKESTATIC, null, "p/Target", "name"));
    fails("invokevirtual of a static method", call(INVOKEVIRTUAL, "p/Target", "p/Target", "function"));
    fails("invokevirtual of an interface", call(INVOKEVIRTUAL, "Torn", "Named", "name"));
    yields("invokestatic of what is now an interface", call(INVOKESTATIC, null, "WasClass", "function"));
    fails("invokeinterface of a class", call(INVOKEINTERFACE, "p/Target", "p/Target", "name"));
    fails("package-private method", call(INVOKESTATIC, null, "p/Target", "local"));
    fails("protected method", call(INVOKESTATIC, null, "p/Target", "inherited"));
    fails("native method", call(INVOKESTATIC, null, "p/Target", "unbound"));
    fails("abstract method", call(INVOKEVIRTUAL, "Incomplete", "Abstract", "name"));
    fails("unimplemented interface method", call(INVOKEINTERFACE, "Nameless", "Named", "name"));
    fails("the same by invokevirtual", call(INVOKEVIRTUAL, "Nameless", "Nameless", "name"));
    fails("receiver without the interface", call(INVOKEINTERFACE, "p/Target", "Named", "name"));
    fails("package-private implementation", call(INVOKEINTERFACE, "Shy", "Named", "name"));
    fails("two defaults", call(INVOKEVIRTUAL, "Torn", "Torn", "name"));
    fails("default made abstract again", call(INVOKEINTERFACE, "Masked", "Left", "name"));
    yields("one default and one abstract", call(INVOKEINTERFACE, "OneDefault", "Unrelated", "name"));
    yields("a private method does not override", call(INVOKEVIRTUAL, "Private", "p/Target", "name"));
    yields("a static method does not override", call(INVOKEVIRTUAL, "Static", "p/Target", "name"));

    loads("missing superclass", CLASS, "Missing");
    loads("its own superclass", CLASS, "");
    loads("an interface as superclass", CLASS, "Named");
    loads("a class as interface", CLASS, OBJECT, "Abstract");
    loads("a final superclass", CLASS, "java/lang/String");
    loads("an inaccessible superclass", CLASS, "p/Hidden");
    loads("overriding a final method", CLASS, "p/Target");
    loads("outside a sealed hierarchy", CLASS, OBJECT, "java/lang/constant/ConstantDesc");
  }
}

// expect: missing class: NoClassDefFoundError <- ClassNotFoundException
// expect: missing element class: NoClassDefFoundError <- ClassNotFoundException
// expect: missing class on a path not taken: fine
// expect: null cast to a missing class: null
// expect: new of an abstract class: InstantiationError
// expect: new of an interface: InstantiationError
// expect: class of another package: IllegalAccessError
// expect: missing field: NoSuchFieldError
// expect: missing field of null: NoSuchFieldError
// expect: getstatic of an instance field: IncompatibleClassChangeError
// expect: getfield of a static field: IncompatibleClassChangeError
// expect: private field: IllegalAccessError
// expect: final field: IllegalAccessError
// expect: missing method: NoSuchMethodError
// expect: invokestatic of an instance method: IncompatibleClassChangeError
// expect: invokevirtual of a static method: IncompatibleClassChangeError
// expect: invokevirtual of an interface: IncompatibleClassChangeError
// expect: invokestatic of what is now an interface: IncompatibleClassChangeError: Method 'java.lang.String WasClass.function()' must be InterfaceMethodref constant
// expect: invokeinterface of a class: IncompatibleClassChangeError
// expect: package-private method: IllegalAccessError
// expect: protected method: IllegalAccessError
// expect: native method: UnsatisfiedLinkError
// expect: abstract method: AbstractMethodError
// expect: unimplemented interface method: AbstractMethodError
// expect: the same by invokevirtual: AbstractMethodError
// expect: receiver without the interface: IncompatibleClassChangeError
// expect: package-private implementation: IllegalAccessError
// expect: two defaults: IncompatibleClassChangeError
// expect: default made abstract again: AbstractMethodError
// expect: one default and one abstract: Left
// expect: a private method does not override: Target
// expect: a static method does not override: Target
// expect: missing superclass: NoClassDefFoundError <- ClassNotFoundException
// expect: its own superclass: ClassCircularityError
// expect: an interface as superclass: IncompatibleClassChangeError
// expect: a class as interface: IncompatibleClassChangeError
// expect: a final superclass: IncompatibleClassChangeError
// expect: an inaccessible superclass: IllegalAccessError
// expect: overriding a final method: IncompatibleClassChangeError
// expect: outside a sealed hierarchy: IncompatibleClassChangeError
