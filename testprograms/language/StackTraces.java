package language;

import static support.Report.show;

import java.util.StringJoiner;
import java.util.function.IntSupplier;
import support.Report;

/** The frames and lines in stack traces. When hot, most of these frames are inlined. */
// run[cold]:
// run[hot]: -Drepeat=3000 -XX:-OmitStackTraceInFastThrow
// tags: sanitize
// tags[cold]: gc
public class StackTraces {
  static class Custom extends IllegalStateException {
    private static final long serialVersionUID = 1;

    Custom() {
      super("custom");
    }
  }

  static class Box {
    final int[] values;

    Box(int size) {
      values = new int[size];
    }

    int get(int index) {
      return values[index];
    }

    synchronized int getLocked(int index) {
      return get(index);
    }
  }

  static int divide(int a, int b) {
    return a / b;
  }

  static int average(int sum, int count) {
    return divide(sum, count);
  }

  static int twoCalls(int first, int second) {
    return average(10, first)
        + average(20, second);
  }

  static int recurse(int depth) {
    return depth == 0 ? divide(1, depth) : recurse(depth - 1);
  }

  static Custom make() {
    return new Custom();
  }

  static int rethrow(boolean refill) {
    try {
      return average(1, 0);
    } catch (ArithmeticException caught) {
      throw refill ? (ArithmeticException) caught.fillInStackTrace() : caught;
    }
  }

  static String frames(StackTraceElement[] trace) {
    StringJoiner frames = new StringJoiner(" ");
    for (StackTraceElement frame : trace) {
      if (frame.getMethodName().equals("trace")) {
        break;
      }
      String name = frame.getMethodName().startsWith("lambda$") ? "lambda" : frame.getMethodName();
      boolean ours = "StackTraces.java".equals(frame.getFileName());
      frames.add(name.concat(":").concat(ours ? Integer.toString(frame.getLineNumber()) : frame.getModuleName()));
    }
    return frames.toString();
  }

  static String trace(Report.Statement statement) {
    try {
      statement.execute();
      return "nothing was thrown";
    } catch (Throwable thrown) {
      return frames(thrown.getStackTrace());
    }
  }

  static void check(String label, Report.Statement statement) {
    show(label, () -> trace(statement));
  }

  public static void main(String[] arguments) {
    Box box = new Box(1);
    Box none = null;
    IntSupplier reference = () -> twoCalls(0, 0);
    check("first call", () -> twoCalls(0, 1));
    check("second call", () -> twoCalls(1, 0));
    check("recursion", () -> recurse(3));
    check("in an accessor", () -> box.get(1));
    check("at an accessor", () -> none.get(0));
    check("in a synchronized method", () -> box.getLocked(-1));
    check("in a constructor", () -> new Box(-1));
    check("where it was made", () -> {
      throw make();
    });
    check("rethrown", () -> rethrow(false));
    check("filled in again", () -> rethrow(true));
    check("through a hidden class", reference::getAsInt);
    check("in a native method", () -> System.arraycopy(box.values, 0, box.values, 0, 2));
    check("in the library", () -> Math.addExact(Integer.MAX_VALUE, box.values.length));
    check("in the library's division", () -> Math.floorMod(1, box.get(0)));
    check("in the library's bounds check", () -> "text".charAt(4));
  }
}

// expect: first call: divide:40 average:44 twoCalls:48 lambda:98
// expect: second call: divide:40 average:44 twoCalls:49 lambda:99
// expect: recursion: divide:40 recurse:53 recurse:53 recurse:53 recurse:53 lambda:100
// expect: in an accessor: get:31 lambda:101
// expect: at an accessor: lambda:102
// expect: in a synchronized method: get:31 getLocked:35 lambda:103
// expect: in a constructor: <init>:27 lambda:104
// expect: where it was made: make:57 lambda:106
// expect: rethrown: divide:40 average:44 rethrow:62 lambda:108
// expect: filled in again: rethrow:64 lambda:109
// expect: through a hidden class: divide:40 average:44 twoCalls:48 lambda:97
// expect: in a native method: arraycopy:java.base lambda:111
// expect: in the library: addExact:java.base lambda:112
// expect: in the library's division: floorMod:java.base lambda:113
// expect: in the library's bounds check: charAt:java.base charAt:java.base lambda:114
