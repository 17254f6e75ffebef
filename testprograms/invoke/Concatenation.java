package invoke;

import static support.Report.print;

import java.util.ArrayList;
import java.util.List;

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
  }

  static void values(boolean z, byte b, char c, short s, int i, long j, float f, double d, String text, Object any) {
    print("all", "<" + z + b + c + s + "," + i + j + f + d + text + any + ">");
    print("alone", "" + z, "" + c, "" + j, "" + d, "" + text, "" + any);
    print("marks", ("\1" + i + "\2\0" + text).chars().toArray());
    Everything record = new Everything(z, b, c, s, i, j, f, d, text, any);
    print("record", record, record.hashCode(), record.equals(new Everything(z, b, c, s, i, j, f, d, text, any)),
        record.equals(new Everything(z, b, c, s, i, j + 1, f, d, text, any)));
  }
}

// expect: all: <true-1é-300,-2147483648-92233720368547758080.11.0E-9nullnull>
// expect: alone: true é -9223372036854775808 1.0E-9 null null
// expect: marks: [1, 45, 50, 49, 52, 55, 52, 56, 51, 54, 52, 56, 2, 0, 110, 117, 108, 108]
// expect: record: Everything[z=true, b=-1, c=é, s=-300, i=-2147483648, j=-9223372036854775808, f=0.1, d=1.0E-9, text=null, any=null] -1963976436 true false
// expect: all: <false0€9,100099NaN-2.5Жnull>
// expect: alone: false € 99 -2.5 Ж null
// expect: marks: [1, 49, 48, 48, 48, 2, 0, 1046]
// expect: record: Everything[z=false, b=0, c=€, s=9, i=1000, j=99, f=NaN, d=-2.5, text=Ж, any=null] 453212302 true false
// expect: empty: Empty[] 0 true false
// expect: pair: Pair[first=null, second=null] 32 true true false
// expect: calls: [hashCode a, hashCode b, equals b, equals a, toString a, toString b]
// expect: new object: true
// expect: large: 600001
