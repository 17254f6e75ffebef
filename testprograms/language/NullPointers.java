package language;

import static support.Report.attempt;

import java.util.List;

/** Every instruction that checks for null, with the message that describes the null. */
// run[cold]:
// run[hot]: -Drepeat=3000 -XX:-OmitStackTraceInFastThrow
// tags: sanitize
public class NullPointers {
  static NullPointers shared;
  static long sink;

  NullPointers next;
  long number;
  int[][] grid = new int[2][];

  NullPointers next() {
    return next;
  }

  final long number() {
    return number;
  }

  private void ignore(String text, int[] numbers, double real) {}

  static long numberOf(NullPointers parameter) {
    return parameter.number;
  }

  public static void main(String[] arguments) {
    NullPointers none = null;
    NullPointers some = new NullPointers();
    double[] reals = null;
    Object[] objects = null;
    List<String> list = null;
    Integer boxed = null;
    attempt("getfield", () -> sink = none.number);
    attempt("putfield", () -> some.next.number = 1);
    attempt("through a static field", () -> shared.next = some);
    attempt("in a callee", () -> numberOf(null));
    attempt("through a call", () -> sink = some.next().next().number);
    attempt("a getter", () -> sink = none.number());
    attempt("an empty private method", () -> none.ignore("", null, 0));
    attempt("an interface method", () -> list.add(0, ""));
    attempt("a native method", () -> none.hashCode());
    attempt("getClass", () -> objects.getClass());
    attempt("clone", () -> reals.clone());
    attempt("an intrinsic", () -> ((String) null).charAt(0));
    attempt("length", () -> sink = reals.length);
    attempt("load", () -> sink = (long) reals[0]);
    attempt("store", () -> objects[0] = some);
    attempt("an element's element", () -> some.grid[arguments.length][1]++);
    attempt("either of two", () -> sink = (sink == 0 ? none : shared).number);
    attempt("unboxing", () -> sink = boxed);
    attempt("monitorenter", () -> {
      synchronized (none) {
        sink++;
      }
    });
    attempt("made by the program", () -> {
      throw new NullPointerException();
    });
  }
}

// expect: getfield: NullPointerException: Cannot read field "number" because "none" is null
// expect: putfield: NullPointerException: Cannot assign field "number" because "some.next" is null
// expect: through a static field: NullPointerException: Cannot assign field "next" because "language.NullPointers.shared" is null
// expect: in a callee: NullPointerException: Cannot read field "number" because "parameter" is null
// expect: through a call: NullPointerException: Cannot invoke "language.NullPointers.next()" because the return value of "language.NullPointers.next()" is null
// expect: a getter: NullPointerException: Cannot invoke "language.NullPointers.number()" because "none" is null
// expect: an empty private method: NullPointerException: Cannot invoke "language.NullPointers.ignore(String, int[], double)" because "none" is null
// expect: an interface method: NullPointerException: Cannot invoke "java.util.List.add(int, Object)" because "list" is null
// expect: a native method: NullPointerException: Cannot invoke "Object.hashCode()" because "none" is null
// expect: getClass: NullPointerException: Cannot invoke "Object.getClass()" because "objects" is null
// expect: clone: NullPointerException: Cannot invoke "[D.clone()" because "reals" is null
// expect: an intrinsic: NullPointerException: Cannot invoke "String.charAt(int)" because "null" is null
// expect: length: NullPointerException: Cannot read the array length because "reals" is null
// expect: load: NullPointerException: Cannot load from double array because "reals" is null
// expect: store: NullPointerException: Cannot store to object array because "objects" is null
// expect: an element's element: NullPointerException: Cannot load from int array because "some.grid[...]" is null
// expect: either of two: NullPointerException: Cannot read field "number"
// expect: unboxing: NullPointerException: Cannot invoke "java.lang.Integer.intValue()" because "boxed" is null
// expect: monitorenter: NullPointerException: Cannot enter synchronized block because "none" is null
// expect: made by the program: NullPointerException
