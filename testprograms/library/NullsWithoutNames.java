package library;

import static support.Report.attempt;

import jdk.internal.org.objectweb.asm.ClassReader;
import jdk.internal.org.objectweb.asm.ClassWriter;

/** Messages for null in code that has no table of local variables. */
// run: --add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
// tags: sanitize
public class NullsWithoutNames {
  static int[] first;
  static int[] second;
  static boolean choice;

  int value;
  NullsWithoutNames next;

  void instance(long wide, NullsWithoutNames other) {
    next.value = other.value;
  }

  static void overwritten(NullsWithoutNames given) {
    if (choice) {
      given = null;
    }
    given.value = 1;
  }

  static void overwrittenLater(NullsWithoutNames given) {
    for (int round = 0; round < 2; round++) {
      given.value = 1;
      given = null;
    }
  }

  static void indexed(long[][] rows, int row) {
    row++;
    rows[row][0] += 2;
  }

  public static void main(String[] arguments) throws Exception {
    ClassWriter stripped = new ClassWriter(0);
    new ClassReader(NullsWithoutNames.class.getName()).accept(stripped, ClassReader.SKIP_DEBUG);
    byte[] bytes = stripped.toByteArray();
    new ClassLoader() {
      final Class<?> copy = defineClass(null, bytes, 0, bytes.length);
    }.copy.getMethod("tryAll").invoke(null);
  }

  public static void tryAll() {
    NullsWithoutNames ring = new NullsWithoutNames();
    ring.next = ring;
    int[][] rows = new int[300][];
    attempt("parameter", () -> ring.instance(0, null));
    attempt("this", () -> new NullsWithoutNames().instance(0, ring));
    attempt("overwritten", () -> overwritten(null));
    attempt("overwritten later", () -> overwrittenLater(ring));
    attempt("indexed", () -> indexed(new long[2][], 0));
    attempt("either", () -> (choice ? first : second)[0] = 1);
    attempt("a new array", () -> (new int[1][])[0][0]++);
    attempt("a new object", () -> new NullsWithoutNames().next.value++);
    attempt("constant indexes", () -> rows[200][rows[100][0]]++);
    attempt("a computed index", () -> rows[rows.length - 1][0]++);
    attempt("a call as index", () -> rows["".length()][0]++);
    attempt("a cast", () -> ((StringBuilder) (Object) first).append((StringBuffer) null));
    attempt("array parameters", () -> ((String) null).formatted(1, 2));
    attempt("thrown", () -> {
      throw null;
    });
    attempt("a long path", () -> {
      NullsWithoutNames head = null;
      for (int i = 0; i < 7; i++) {
        NullsWithoutNames added = new NullsWithoutNames();
        added.next = head;
        head = added;
      }
      head.next.next.next.next.next.next.next.value = 1;
    });
    attempt("in a hidden frame", () -> {
      java.util.function.ToIntFunction<String> length = String::length;
      length.applyAsInt(null);
    });
  }
}

// expect: parameter: NullPointerException: Cannot read field "value" because "<parameter2>" is null
// expect: this: NullPointerException: Cannot assign field "value" because "this.next" is null
// expect: overwritten: NullPointerException: Cannot assign field "value" because "<local0>" is null
// expect: overwritten later: NullPointerException: Cannot assign field "value" because "<parameter1>" is null
// expect: indexed: NullPointerException: Cannot load from long array because "<parameter1>[<parameter2>]" is null
// expect: either: NullPointerException: Cannot store to int array
// expect: a new array: NullPointerException: Cannot load from int array because "<array>[0]" is null
// expect: a new object: NullPointerException: Cannot read field "value" because "next" is null
// expect: constant indexes: NullPointerException: Cannot load from int array because "<parameter1>[100]" is null
// expect: a computed index: NullPointerException: Cannot load from int array because "<parameter1>[...]" is null
// expect: a call as index: NullPointerException: Cannot load from int array because "<parameter1>[String.length()]" is null
// expect: a cast: NullPointerException: Cannot invoke "java.lang.StringBuilder.append(StringBuffer)" because "library.NullsWithoutNames.first" is null
// expect: array parameters: NullPointerException: Cannot invoke "String.formatted(Object[])" because "null" is null
// expect: thrown: NullPointerException: Cannot throw exception because "null" is null
// expect: a long path: NullPointerException: Cannot assign field "value" because "next.next.next.next.next" is null
// expect: in a hidden frame: NullPointerException
