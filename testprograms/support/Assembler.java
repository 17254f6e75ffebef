package support;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import jdk.internal.org.objectweb.asm.ClassWriter;
import jdk.internal.org.objectweb.asm.MethodVisitor;
import jdk.internal.org.objectweb.asm.Opcodes;

/**
 * A loader of classes that javac would never emit. Each is defined when it is first asked for. A fixture that uses
 * it runs with --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED.
 */
public final class Assembler extends ClassLoader implements Opcodes {
  public static final String OBJECT = "java/lang/Object";

  private final Map<String, Definition> definitions = new HashMap<>();

  /** A class under construction. Stack sizes, and stack maps from version 50 on, are computed. */
  public static final class Definition {
    public final ClassWriter writer;
    private final String superName;

    private Definition(int version, String superName) {
      this.superName = superName;
      writer = new ClassWriter((version & 0xffff) < V1_6 ? ClassWriter.COMPUTE_MAXS : ClassWriter.COMPUTE_FRAMES) {
        @Override
        protected String getCommonSuperClass(String first, String second) {
          return OBJECT;
        }
      };
    }

    public Definition field(int access, String name, String descriptor) {
      writer.visitField(access, name, descriptor, null, null);
      return this;
    }

    public Definition abstractMethod(String name, String descriptor) {
      writer.visitMethod(ACC_PUBLIC | ACC_ABSTRACT, name, descriptor, null, null);
      return this;
    }

    public Definition method(int access, String name, String descriptor, Consumer<MethodVisitor> body) {
      MethodVisitor code = writer.visitMethod(access, name, descriptor, null, null);
      code.visitCode();
      body.accept(code);
      code.visitMaxs(0, 0);
      return this;
    }

    /** Adds a public static method. */
    public Definition function(String name, String descriptor, Consumer<MethodVisitor> body) {
      return method(ACC_PUBLIC | ACC_STATIC, name, descriptor, body);
    }

    /** Adds a public constructor that only calls the superclass's. */
    public Definition constructor() {
      return method(ACC_PUBLIC, "<init>", "()V", code -> {
        code.visitVarInsn(ALOAD, 0);
        code.visitMethodInsn(INVOKESPECIAL, superName, "<init>", "()V", false);
        code.visitInsn(RETURN);
      });
    }
  }

  public Definition declare(int version, int access, String name, String superName, String... interfaces) {
    Definition definition = new Definition(version, superName);
    definition.writer.visit(version, access, name, null, superName, interfaces);
    definitions.put(name.replace('/', '.'), definition);
    return definition;
  }

  /** Declares a public subclass of Object. */
  public Definition declare(int version, String name) {
    return declare(version, ACC_PUBLIC | ACC_SUPER, name, OBJECT);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (!definitions.containsKey(name)) {
      throw new ClassNotFoundException(name);
    }
    byte[] bytes = definitions.get(name).writer.toByteArray();
    return defineClass(name, bytes, 0, bytes.length);
  }

  /** Calls the public static method of that name, and throws what it throws. */
  public Object call(String className, String methodName, Object... arguments) throws Throwable {
    for (Method method : loadClass(className).getDeclaredMethods()) {
      if (method.getName().equals(methodName)) {
        return invoke(method, arguments);
      }
    }
    throw new NoSuchMethodException(methodName);
  }

  public static Object invoke(Method function, Object... arguments) throws Throwable {
    try {
      return function.invoke(null, arguments);
    } catch (InvocationTargetException wrapper) {
      throw wrapper.getCause();
    }
  }

  /** Emits instructions that have no operands. */
  public static void emit(MethodVisitor code, int... opcodes) {
    for (int opcode : opcodes) {
      code.visitInsn(opcode);
    }
  }

  /** Emits `new Name()`. */
  public static void instantiate(MethodVisitor code, String className) {
    code.visitTypeInsn(NEW, className);
    code.visitInsn(DUP);
    code.visitMethodInsn(INVOKESPECIAL, className, "<init>", "()V", false);
  }
}
