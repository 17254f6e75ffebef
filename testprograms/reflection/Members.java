package reflection;

import static support.Report.attempt;
import static support.Report.print;
import static support.Report.show;

import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Listing, calling, reading and writing members, and reflective arrays. */
// run:
// tags: sanitize gc
public class Members {
  interface Greeter {
    default String greet() {
      return "default";
    }

    private String secret() {
      return "private in an interface";
    }
  }

  abstract static class Base implements Greeter {
    public Base() {}

    Object covariant() {
      return "base";
    }
  }

  static class Sample extends Base {
    static final int CONSTANT = 7;
    static volatile long counter;
    transient char letter = 'a';
    private final Map<String, ? extends List<int[]>> table = null;

    Sample() {}

    private Sample(byte small, String... rest) throws IOException {
      throw new IOException(small + " " + rest.length);
    }

    @Override
    String covariant() {
      return "sample";
    }

    static synchronized String mix(boolean z, byte b, char c, short s, int i, long j, float f, double d, Object o) {
      return Arrays.toString(new Object[] {z, b, c, s, i, j, f, d, o});
    }

    static <T extends Exception> double widen(double value) throws T {
      return value;
    }

    native void unbound();
  }

  record Point(int x) {}

  static class Faulty {
    static int value = Integer.parseInt("one");

    static void run() {}
  }

  static Method method(Class<?> owner, String name) {
    return Arrays.stream(owner.getDeclaredMethods())
        .filter(each -> each.getName().equals(name) && !each.isBridge()).findAny().orElseThrow();
  }

  static void list() {
    for (Object[] members : List.of(Sample.class.getDeclaredFields(), Sample.class.getDeclaredMethods(),
        Sample.class.getDeclaredConstructors(), Base.class.getConstructors(), int[].class.getDeclaredMethods())) {
      Arrays.stream(members).map(String::valueOf).sorted().forEach(System.out::println);
    }
    print("generic method", method(Sample.class, "widen").toGenericString());
    print("parameters", (Object) Point.class.getDeclaredConstructors()[0].getParameters());
    print("unnamed parameters", (Object) method(Sample.class, "widen").getParameters());
  }

  static void calls() throws Exception {
    Method widen = method(Sample.class, "widen");
    show("all types", () -> method(Sample.class, "mix").invoke(null, true, (byte) -1, 'c', (byte) -2, 'A', -4, 1L << 40,
        0.1f, null));
    for (Object argument : new Object[] {(byte) -1, 'a', -3L, 1.5f, true, "text", null}) {
      show("widen " + argument, () -> widen.invoke(null, argument));
    }
    show("too few", () -> widen.invoke(null));
    Method covariant = method(Base.class, "covariant");
    show("virtual", () -> covariant.invoke(new Sample()));
    show("no receiver", () -> covariant.invoke(null));
    show("wrong receiver", () -> covariant.invoke("text"));
    show("default", () -> method(Greeter.class, "greet").invoke(new Sample()));
    show("private", () -> method(Greeter.class, "secret").invoke(new Sample()));
    support.Report.kind("native", () -> method(Sample.class, "unbound").invoke(new Sample()));
    show("initializer", () -> method(Faulty.class, "run").invoke(null));
    support.Report.kind("initializer again", () -> method(Faulty.class, "run").invoke(null));
    Constructor<Sample> throwing = Sample.class.getDeclaredConstructor(byte.class, String[].class);
    show("constructor", () -> throwing.newInstance((byte) 3, new String[2]));
    show("abstract", () -> Base.class.getConstructor().newInstance());
    show("closed module", () -> String.class.getDeclaredField("value").get(""));
    attempt("opening it", () -> String.class.getDeclaredField("value").setAccessible(true));
  }

  static void fields() throws Exception {
    Sample sample = new Sample();
    Field letter = Sample.class.getDeclaredField("letter");
    Field counter = Sample.class.getDeclaredField("counter");
    counter.set(null, letter.get(sample));
    print("read", Sample.counter, letter.getDouble(sample), Sample.class.getDeclaredField("CONSTANT").get(null));
    show("narrowing", () -> counter.getInt(null));
    for (Field field : List.of(Sample.class.getDeclaredField("table"), Sample.class.getDeclaredField("CONSTANT"),
        Point.class.getDeclaredField("x"))) {
      field.setAccessible(true);
      Object owner = field.getDeclaringClass() == Point.class ? new Point(1) : sample;
      attempt(field.toGenericString(), () -> field.set(owner, field.getType() == int.class ? 2 : Map.of()));
    }
  }

  static void arrays() {
    show("several dimensions", () -> Array.newInstance(char[].class, 2, 1));
    show("negative", () -> Array.newInstance(int.class, -1));
    show("negative inside", () -> Array.newInstance(int.class, 0, -2));
    show("void", () -> Array.newInstance(void.class, 1));
    show("no dimensions", () -> Array.newInstance(int.class));
    show("too many dimensions", () -> Array.newInstance(int[].class, new int[255]));
    show("no type", () -> Array.newInstance(null, 1));
    show("length of text", () -> Array.getLength("text"));
    show("length of null", () -> Array.getLength(null));
    show("get from text", () -> Array.get("text", 0));
    show("past the end", () -> Array.get(new int[1], 1));
    show("widened", () -> Array.getFloat(new char[] {'a'}, 0));
    show("narrowed", () -> Array.getInt(new long[1], 0));
    show("unboxed", () -> Array.getInt(new Integer[] {1}, 0));
    attempt("set null", () -> Array.set(new int[1], 0, null));
    attempt("set text", () -> Array.set(new int[1], 0, "text"));
    attempt("set widened", () -> Array.set(new long[1], 0, 'a'));
    attempt("set mismatched", () -> Array.set(new String[1], 0, 1));
    attempt("set primitive", () -> Array.setInt(new Object[1], 0, 1));
    attempt("set narrowed", () -> Array.setInt(new short[1], 0, 1));
    attempt("set past the end", () -> Array.setInt(new int[1], -1, 1));
  }

  public static void main(String[] arguments) throws Exception {
    list();
    calls();
    fields();
    arrays();
  }
}

// expect: private final java.util.Map reflection.Members$Sample.table
// expect: static final int reflection.Members$Sample.CONSTANT
// expect: static volatile long reflection.Members$Sample.counter
// expect: transient char reflection.Members$Sample.letter
// expect: java.lang.Object reflection.Members$Sample.covariant()
// expect: java.lang.String reflection.Members$Sample.covariant()
// expect: native void reflection.Members$Sample.unbound()
// expect: static double reflection.Members$Sample.widen(double) throws java.lang.Exception
// expect: static synchronized java.lang.String reflection.Members$Sample.mix(boolean,byte,char,short,int,long,float,double,java.lang.Object)
// expect: private reflection.Members$Sample(byte,java.lang.String[]) throws java.io.IOException
// expect: reflection.Members$Sample()
// expect: public reflection.Members$Base()
// expect: generic method: static <T extends java.lang.Exception> double reflection.Members$Sample.widen(double) throws T
// expect: parameters: [int x]
// expect: unnamed parameters: [double arg0]
// expect: all types: [true, -1, c, -2, 65, -4, 1.09951163E12, 0.10000000149011612, null]
// expect: widen -1: -1.0
// expect: widen a: 97.0
// expect: widen -3: -3.0
// expect: widen 1.5: 1.5
// expect: widen true: IllegalArgumentException: argument type mismatch
// expect: widen text: IllegalArgumentException: argument type mismatch
// expect: widen null: IllegalArgumentException
// expect: too few: IllegalArgumentException: wrong number of arguments
// expect: virtual: sample
// expect: no receiver: NullPointerException: Cannot invoke "Object.getClass()" because "obj" is null
// expect: wrong receiver: IllegalArgumentException: object is not an instance of declaring class
// expect: default: default
// expect: private: private in an interface
// expect: native: InvocationTargetException <- UnsatisfiedLinkError
// expect: initializer: ExceptionInInitializerError <- NumberFormatException: For input string: "one"
// expect: initializer again: NoClassDefFoundError <- ExceptionInInitializerError
// expect: constructor: InvocationTargetException <- IOException: 3 2
// expect: abstract: InstantiationException
// expect: closed module: IllegalAccessException: class reflection.Members cannot access a member of class java.lang.String (in module java.base) with modifiers "private final"
// expect: opening it: InaccessibleObjectException: Unable to make field private final byte[] java.lang.String.value accessible: module java.base does not "opens java.lang" to unnamed module @
// expect: read: 97 97.0 7
// expect: narrowing: IllegalArgumentException: Attempt to get long field "reflection.Members$Sample.counter" with illegal data type conversion to int
// expect: private final java.util.Map<java.lang.String, ? extends java.util.List<int[]>> reflection.Members$Sample.table: ok
// expect: static final int reflection.Members$Sample.CONSTANT: IllegalAccessException: Can not set static final int field reflection.Members$Sample.CONSTANT to java.lang.Integer
// expect: private final int reflection.Members$Point.x: IllegalAccessException: Can not set final int field reflection.Members$Point.x to java.lang.Integer
// expect: several dimensions: [[null], [null]]
// expect: negative: NegativeArraySizeException: -1
// expect: negative inside: NegativeArraySizeException: -2
// expect: void: IllegalArgumentException
// expect: no dimensions: IllegalArgumentException
// expect: too many dimensions: IllegalArgumentException
// expect: no type: NullPointerException
// expect: length of text: IllegalArgumentException: Argument is not an array
// expect: length of null: NullPointerException
// expect: get from text: IllegalArgumentException: Argument is not an array
// expect: past the end: ArrayIndexOutOfBoundsException
// expect: widened: 97.0
// expect: narrowed: IllegalArgumentException: argument type mismatch
// expect: unboxed: IllegalArgumentException: Argument is not an array of primitive type
// expect: set null: IllegalArgumentException
// expect: set text: IllegalArgumentException: argument type mismatch
// expect: set widened: ok
// expect: set mismatched: IllegalArgumentException: array element type mismatch
// expect: set primitive: IllegalArgumentException: Argument is not an array of primitive type
// expect: set narrowed: IllegalArgumentException: argument type mismatch
// expect: set past the end: ArrayIndexOutOfBoundsException
