package instructions;

import static support.Report.attempt;
import static support.Report.kind;
import static support.Report.show;

import java.io.Serializable;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.IntConsumer;

/** Creation, bounds, store checks, cloning and the subtyping of arrays. */
// run[cold]:
// run[hot]: -Drepeat=3000 -XX:-OmitStackTraceInFastThrow
// tags: sanitize
// tags[cold]: gc
public class Arrays {
  static int calls;

  static int counted(int value) {
    calls++;
    return value;
  }

  static void bounds(String type, IntConsumer access) {
    for (int index : new int[] {-1, 2, Integer.MIN_VALUE, Integer.MAX_VALUE}) {
      attempt(type, () -> access.accept(index));
    }
  }

  static String types(Object value) {
    return (value instanceof Object[] ? "Object[] " : "")
        + (value instanceof Object[][] ? "Object[][] " : "")
        + (value instanceof Cloneable ? "Cloneable " : "")
        + (value instanceof Serializable[] ? "Serializable[] " : "")
        + (value instanceof CharSequence[] ? "CharSequence[] " : "")
        + (value instanceof Number[][] ? "Number[][] " : "")
        + (value instanceof int[] ? "int[] " : "")
        + (value instanceof byte[] ? "byte[] " : "")
        + (value instanceof RandomAccess ? "RandomAccess " : "") + ".";
  }

  static Object store(Object[] array, int index, Object value) {
    array[index] = value;
    return "stored";
  }

  public static void main(String[] arguments) {
    show("defaults", () -> new Object[] {new boolean[1], new byte[1], (int) (new char[1])[0], new short[1],
        new int[1], new long[1], new float[1], new double[1], new String[1]});
    show("extremes", () -> new Object[] {new byte[] {-128, 127}, new short[] {-32768, 32767},
        (int) new char[] {'\uffff'}[0], new long[] {Long.MIN_VALUE}, new float[] {-0f}, new double[] {Double.NaN}});
    show("compound assignment", () -> {
      byte[] bytes = {127, -1};
      char[] letters = {0};
      long[] longs = {1};
      int index = 0;
      bytes[index++]++;
      bytes[index] >>>= 4;
      letters[--index]--;
      longs[index] <<= longs[index] + 32;
      return new Object[] {bytes, (int) letters[0], longs};
    });

    byte[] bytes = new byte[2];
    long[] longs = new long[2];
    String[] strings = new String[2];
    bounds("load byte", index -> counted(bytes[index]));
    bounds("store long", index -> longs[index] = 1);
    bounds("store reference", index -> strings[index] = "");
    attempt("empty", () -> counted((new int[0])[0]));

    attempt("negative size", () -> counted(new int[counted(-1)].length));
    attempt("negative size of references", () -> counted(new String[Integer.MIN_VALUE].length));
    attempt("negative size under an empty dimension", () -> counted(new int[0][-2].length));
    show("dimensions", () -> new Object[] {new int[2][1][2], new long[2][], new String[1][2][], new byte[0][5]});
    show("classes", () -> new Object[] {new int[1][1][0].getClass().getName(), (new String[1][1])[0].getClass(),
        int[].class.getSuperclass(), int[].class.getInterfaces(), String[][].class.getComponentType()});
    show("all sizes are evaluated first", () -> {
      calls = 0;
      try {
        return new int[counted(-1)][counted(1)];
      } catch (NegativeArraySizeException expected) {
        return calls;
      }
    });

    show("store a subclass", () -> store(new Number[1], 0, 1));
    show("store an implementation", () -> store(new CharSequence[1], 0, ""));
    show("store null", () -> store(new Runnable[1], 0, null));
    show("store an array", () -> store(new Object[1][], 0, new String[0]));
    show("store an array as Cloneable", () -> store(new Cloneable[1], 0, new int[0]));
    show("store a stranger", () -> store(new Number[1], 0, ""));
    show("store ints as objects", () -> store(new Object[1][], 0, new int[0]));
    show("bounds come before the type", () -> store(new Number[1], 1, ""));
    kind("null comes before the bounds", () -> store(null, -1, ""));

    for (Object value : new Object[] {null, new int[0], new boolean[0], new int[0][], new String[0],
        new Runnable[0], new Integer[0][], new Object[0][], List.of()}) {
      show(value == null ? "null" : value.getClass().getSimpleName(), () -> types(value));
    }
    Object ints = new int[0];
    Object objects = new Object[0];
    Object text = "";
    show("cast ints", () -> (long[]) ints);
    show("cast objects", () -> (String[]) objects);
    show("cast to an interface", () -> (Runnable) text);
    show("cast to a class of ours", () -> (Arrays) text);

    show("clone", () -> {
      int[][] original = {{1}, {2}};
      int[][] copy = original.clone();
      copy[0][0] = 3;
      copy[1] = copy[1].clone();
      copy[1][0] = 4;
      return new Object[] {original, copy, copy.getClass() == original.getClass(), original.equals(copy)};
    });
  }
}

// expect: defaults: [[false], [0], 0, [0], [0], [0], [0.0], [0.0], [null]]
// expect: extremes: [[-128, 127], [-32768, 32767], 65535, [-9223372036854775808], [-0.0], [NaN]]
// expect: compound assignment: [[-128, -1], 65535, [8589934592]]
// expect: load byte: ArrayIndexOutOfBoundsException: Index -1 out of bounds for length 2
// expect: load byte: ArrayIndexOutOfBoundsException: Index 2 out of bounds for length 2
// expect: load byte: ArrayIndexOutOfBoundsException: Index -2147483648 out of bounds for length 2
// expect: load byte: ArrayIndexOutOfBoundsException: Index 2147483647 out of bounds for length 2
// expect: store long: ArrayIndexOutOfBoundsException: Index -1 out of bounds for length 2
// expect: store long: ArrayIndexOutOfBoundsException: Index 2 out of bounds for length 2
// expect: store long: ArrayIndexOutOfBoundsException: Index -2147483648 out of bounds for length 2
// expect: store long: ArrayIndexOutOfBoundsException: Index 2147483647 out of bounds for length 2
// expect: store reference: ArrayIndexOutOfBoundsException: Index -1 out of bounds for length 2
// expect: store reference: ArrayIndexOutOfBoundsException: Index 2 out of bounds for length 2
// expect: store reference: ArrayIndexOutOfBoundsException: Index -2147483648 out of bounds for length 2
// expect: store reference: ArrayIndexOutOfBoundsException: Index 2147483647 out of bounds for length 2
// expect: empty: ArrayIndexOutOfBoundsException: Index 0 out of bounds for length 0
// expect: negative size: NegativeArraySizeException: -1
// expect: negative size of references: NegativeArraySizeException: -2147483648
// expect: negative size under an empty dimension: NegativeArraySizeException: -2
// expect: dimensions: [[[[0, 0]], [[0, 0]]], [null, null], [[null, null]], []]
// expect: classes: [[[[I, class [Ljava.lang.String;, class java.lang.Object, [interface java.lang.Cloneable, interface java.io.Serializable], class [Ljava.lang.String;]
// expect: all sizes are evaluated first: 2
// expect: store a subclass: stored
// expect: store an implementation: stored
// expect: store null: stored
// expect: store an array: stored
// expect: store an array as Cloneable: stored
// expect: store a stranger: ArrayStoreException: java.lang.String
// expect: store ints as objects: ArrayStoreException: [I
// expect: bounds come before the type: ArrayIndexOutOfBoundsException: Index 1 out of bounds for length 1
// expect: null comes before the bounds: NullPointerException
// expect: null: .
// expect: int[]: Cloneable int[] .
// expect: boolean[]: Cloneable .
// expect: int[][]: Object[] Cloneable Serializable[] .
// expect: String[]: Object[] Cloneable Serializable[] CharSequence[] .
// expect: Runnable[]: Object[] Cloneable .
// expect: Integer[][]: Object[] Object[][] Cloneable Serializable[] Number[][] .
// expect: Object[][]: Object[] Object[][] Cloneable Serializable[] .
// expect: ListN: RandomAccess .
// expect: cast ints: ClassCastException: class [I cannot be cast to class [J ([I and [J are in module java.base of loader 'bootstrap')
// expect: cast objects: ClassCastException: class [Ljava.lang.Object; cannot be cast to class [Ljava.lang.String; ([Ljava.lang.Object; and [Ljava.lang.String; are in module java.base of loader 'bootstrap')
// expect: cast to an interface: ClassCastException: class java.lang.String cannot be cast to class java.lang.Runnable (java.lang.String and java.lang.Runnable are in module java.base of loader 'bootstrap')
// expect: cast to a class of ours: ClassCastException: class java.lang.String cannot be cast to class instructions.Arrays (java.lang.String is in module java.base of loader 'bootstrap'; instructions.Arrays is in unnamed module of loader 'app')
// expect: clone: [[[3], [2]], [[3], [4]], true, false]
