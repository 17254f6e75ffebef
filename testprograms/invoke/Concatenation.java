package invoke;

import static support.Report.print;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

// tags: gc sanitize
public class Concatenation {
  record Empty() {}

  record Everything(boolean z, byte b, char c, short s, int i, long j, float f, double d, String text, Object any) {}

  record Pair(Object first, Object second) {}

  static final List<String> calls = new ArrayList<>();

  record Noisy(String name) {
    @Override
    public boolean equals(Object other) {
      return calls.add("equals " + name);
    }

    @Override
    public int hashCode() {
      calls.add("hashCode " + name);
      return 1;
    }

    @Override
    public String toString() {
      if (name.isEmpty()) {
        throw new IllegalStateException();
      }
      calls.add("toString " + name);
      return null;
    }
  }

  public static void main(String[] arguments) {
    values(true, (byte) -1, '\u00e9', (short) -300, Integer.MIN_VALUE, Long.MIN_VALUE, 0.1f, 1e-9, null, null);
    values(false, (byte) 0, '\u20ac', (short) 9, 1000, 99L, Float.NaN, -2.5, "\u0416", new Noisy("value"));
    print("empty", new Empty(), new Empty().hashCode(), new Empty().equals(new Empty()), new Empty().equals(null));

    calls.clear();
    Pair pair = new Pair(new Noisy("a"), new Noisy("b"));
    print("pair", pair, pair.hashCode(), pair.equals(new Pair(1, 2)), pair.equals(pair), pair.equals("other"));
    print("calls", calls);

    String empty = new String();
    print("new object", "" + empty != empty);
    String large = "\u20ac".repeat(300_000);
    print("large", (large + 1 + large).length());

    Object failing = new Noisy("");
    showFramesAbove(() -> "" + failing);
    showFramesAbove(() -> "one " + failing);
    showFramesAbove(() -> "one " + failing + " two");
  }

  static void values(boolean z, byte b, char c, short s, int i, long j, float f, double d, String text, Object any) {
    print("all", "<" + z + b + c + s + "," + i + j + f + d + text + any + ">");
    print("alone", "" + z, "" + c, "" + j, "" + d, "" + text, "" + any);
    print("marks", ("\1" + i + "\2\0" + text).chars().toArray());
    Everything record = new Everything(z, b, c, s, i, j, f, d, text, any);
    print("record", record, record.hashCode(), record.equals(new Everything(z, b, c, s, i, j, f, d, text, any)),
        record.equals(new Everything(z, b, c, s, i, j + 1, f, d, text, any)));
  }

  static void showFramesAbove(Supplier<String> concatenation) {
    try {
      concatenation.get();
    } catch (IllegalStateException thrown) {
      List<String> names = new ArrayList<>();
      for (StackTraceElement frame : thrown.getStackTrace()) {
        names.add(frame.getMethodName().replaceAll("\\$.*", ""));
      }
      print("frames", names);
    }
  }
}
