package invoke;

import static support.Report.kind;
import static support.Report.show;

import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.StringConcatFactory;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.stream.Stream;
import jdk.internal.org.objectweb.asm.ConstantDynamic;
import jdk.internal.org.objectweb.asm.Handle;
import jdk.internal.org.objectweb.asm.Opcodes;
import jdk.internal.org.objectweb.asm.Type;
import support.Assembler;
import support.Report;

// run: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
public class Bootstraps implements Opcodes {
  static int bootstrapCalls;

  public static Object describe(MethodHandles.Lookup lookup, String name, MethodType type, Object... arguments) {
    bootstrapCalls++;
    return switch (name) {
      case "exception" -> throw new IllegalStateException("from the bootstrap method");
      case "error" -> throw new AssertionError("from the bootstrap method");
      case "nothing" -> null;
      default -> new ConstantCallSite(MethodHandles.constant(String.class, Arrays.toString(arguments)));
    };
  }

  public static Object first(MethodHandles.Lookup lookup, String name, Class<?> type, Object... arguments) {
    bootstrapCalls++;
    return arguments.length == 0 ? null : arguments[0];
  }

  static Handle handle(Class<?> owner, String name) {
    Method method = Stream.of(owner.getMethods()).filter(each -> each.getName().equals(name)).findAny().get();
    return new Handle(H_INVOKESTATIC, Type.getInternalName(owner), name, Type.getMethodDescriptor(method), false);
  }

  static Report.Expression site(Handle bootstrap, String name, Class<?> result, Object... arguments) {
    Assembler loader = new Assembler();
    loader.declare(V17, "Site").function("run", "()Ljava/lang/Object;", code -> {
      code.visitInvokeDynamicInsn(name, "()" + Type.getDescriptor(result), bootstrap, arguments);
      code.visitInsn(ARETURN);
    });
    return () -> loader.call("Site", "run");
  }

  static Report.Expression constant(Object value, Type type) {
    Assembler loader = new Assembler();
    loader.declare(V17, "Constant").function("run", "()" + type.getDescriptor(), code -> {
      code.visitLdcInsn(value);
      code.visitInsn(type.getOpcode(IRETURN));
    });
    return () -> loader.call("Constant", "run");
  }

  /** Newer versions of javac pass only strings and primitives, and older ones any object. */
  static Report.Expression concatenation(String recipe, Object value) {
    Assembler loader = new Assembler();
    String descriptor = "(Ljava/lang/Object;)Ljava/lang/String;";
    loader.declare(V17, "Joiner").function("run", descriptor, code -> {
      code.visitVarInsn(ALOAD, 0);
      code.visitInvokeDynamicInsn("any", descriptor, handle(StringConcatFactory.class, "makeConcatWithConstants"), recipe);
      code.visitInsn(ARETURN);
    });
    return () -> loader.call("Joiner", "run", value);
  }

  static class Callers {
    @Override
    public String toString() {
      return Stream.of(new Throwable().getStackTrace()).map(StackTraceElement::getMethodName)
          .takeWhile(name -> !name.equals("run")).toList().toString();
    }
  }

  static void twice(String label, Report.Expression expression) {
    bootstrapCalls = 0;
    show(label, expression);
    show("  again", () -> {
      try {
        return expression.evaluate() != null;
      } catch (Error error) {
        return error.getClass();
      }
    });
    System.out.println("  bootstrap calls: " + bootstrapCalls);
  }

  public static void main(String[] arguments) {
    Handle describe = handle(Bootstraps.class, "describe");
    Handle first = handle(Bootstraps.class, "first");
    Type object = Type.getType(Object.class);
    ConstantDynamic absent = new ConstantDynamic("absent", object.getDescriptor(), first);

    twice("arguments", site(describe, "any", String.class, 1, 2L, 3f, 4.0, "five", object, Type.getType("(I)V"),
        new Handle(H_GETSTATIC, "java/lang/System", "out", "Ljava/io/PrintStream;", false), absent));
    show("one argument", site(describe, "any", String.class, 1));
    show("one null argument", site(describe, "any", String.class, absent));
    twice("exception", site(describe, "exception", String.class));
    twice("error", site(describe, "error", String.class));
    kind("no call site", site(describe, "nothing", String.class)::evaluate);
    kind("wrong type", site(describe, "any", Integer.class)::evaluate);

    twice("null constant", constant(absent, object));
    twice("long constant", constant(new ConstantDynamic("wide", "J", first, 1L << 40), Type.LONG_TYPE));
    show("byte constant", constant(new ConstantDynamic("narrow", "B", first, -2), Type.BYTE_TYPE));
    kind("wrong constant", constant(new ConstantDynamic("text", "I", first, "x"), Type.INT_TYPE)::evaluate);
    show("missing type", constant(Type.getType("(LAbsent;)V"), object));
    kind("missing method",
        constant(new Handle(H_INVOKESTATIC, "java/lang/Math", "absent", "()V", false), object)::evaluate);
    show("handle of invokeExact",
        constant(new Handle(H_INVOKEVIRTUAL, "java/lang/invoke/MethodHandle", "invokeExact", "(I)J", false), object));

    Handle concatenate = handle(StringConcatFactory.class, "makeConcatWithConstants");
    show("numeric constant", site(concatenate, "any", String.class, "a\2b\2", 1, "c"));
    show("bad recipe", site(concatenate, "any", String.class, "\1"));
    for (String recipe : new String[] {"\1", "<\1", "<\1>"}) {
      show("callers of toString", concatenation(recipe, new Callers()));
    }
    Handle metafactory = handle(LambdaMetafactory.class, "metafactory");
    Type action = Type.getType("()V");
    show("not an interface", site(metafactory, "run", Thread.class, action, handle(System.class, "gc"), action));
    show("wrong arity", site(metafactory, "run", Runnable.class, action, handle(System.class, "exit"), action));
  }
}

// expect: arguments: [1, 2, 3.0, 4.0, five, class java.lang.Object, (int)void, MethodHandle()PrintStream, null]
// expect:   again: true
// expect:   bootstrap calls: 2
// expect: one argument: [1]
// expect: one null argument: [null]
// expect: exception: BootstrapMethodError: bootstrap method initialization exception <- IllegalStateException: from the bootstrap method
// expect:   again: class java.lang.BootstrapMethodError
// expect:   bootstrap calls: 1
// expect: error: AssertionError: from the bootstrap method
// expect:   again: class java.lang.AssertionError
// expect:   bootstrap calls: 2
// expect: no call site: BootstrapMethodError <- ClassCastException
// expect: wrong type: BootstrapMethodError <- WrongMethodTypeException
// expect: null constant: null
// expect:   again: false
// expect:   bootstrap calls: 1
// expect: long constant: 1099511627776
// expect:   again: true
// expect:   bootstrap calls: 1
// expect: byte constant: BootstrapMethodError: bootstrap method initialization exception <- ClassCastException: Cannot cast java.lang.Integer to java.lang.Byte
// expect: wrong constant: BootstrapMethodError <- ClassCastException
// expect: missing type: NoClassDefFoundError: Absent <- ClassNotFoundException: Absent
// expect: missing method: NoSuchMethodError
// expect: handle of invokeExact: MethodHandle(MethodHandle,int)long
// expect: numeric constant: a1bc
// expect: bad recipe: BootstrapMethodError: bootstrap method initialization exception <- StringConcatException: Mismatched number of concat arguments: recipe wants 1 arguments, but signature provides 0
// expect: callers of toString: [toString, stringOf, newStringOf]
// expect: callers of toString: <[toString, stringOf, simpleConcat]
// expect: callers of toString: <[toString, stringOf]>
// expect: not an interface: BootstrapMethodError: bootstrap method initialization exception <- LambdaConversionException: java.lang.Thread is not an interface
// expect: wrong arity: BootstrapMethodError: bootstrap method initialization exception <- LambdaConversionException: Incorrect number of parameters for static method invokeStatic java.lang.System.exit:(int)void; 0 captured parameters, 0 functional interface method parameters, 1 implementation parameters
