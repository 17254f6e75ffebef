package language;

import static support.Report.show;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Language features that lean on the VM: constants, interning, records, enums, inner classes and cloning. */
// run[cold]:
// run[hot]: -Drepeat=3000 -XX:-OmitStackTraceInFastThrow
// tags: sanitize
public class Features implements Cloneable {
  static final String INTERNED = "inter" + "ned";

  byte tiny = -1;
  long large = Long.MIN_VALUE;
  char letter = '\uffff';
  Object reference = "shared";
  float real = 0.5f;
  boolean flag = true;
  volatile double changing = -0.0;

  sealed interface Shape permits Circle, Square {}

  record Circle(double radius) implements Shape {}

  record Square(long side, String label) implements Shape {}

  enum Operator {
    PLUS {
      @Override
      int apply(int a, int b) {
        return a + b;
      }
    };

    abstract int apply(int a, int b);
  }

  /** Its small fields can go into the gaps that the superclass leaves. */
  static class Extended extends Features {
    byte another = 2;
    short medium = -3;
    long last = 4;
  }

  class Inner {
    long outerValue() {
      return large;
    }
  }

  static class Unique {
    Object copy() throws CloneNotSupportedException {
      return clone();
    }
  }

  static Object[] cloned() throws CloneNotSupportedException {
    Features original = new Extended();
    Extended copy = (Extended) original.clone();
    original.tiny = 0;
    return new Object[] {copy.tiny, copy.large, (int) copy.letter, copy.reference == original.reference, copy.real,
        copy.flag, copy.changing, copy.another, copy.medium, copy.last};
  }

  public static void main(String[] arguments) {
    show("interning", () -> new boolean[] {INTERNED == "interned", new String(INTERNED) == INTERNED,
        "inter".concat("ned").intern() == INTERNED, "true" == Boolean.toString(true)});
    show("modified UTF-8", () -> "\0\u007f\u0080\u07ff\u0800\ud83d\ude00\ud800".chars().toArray());
    show("clone", Features::cloned);
    show("clone without Cloneable", () -> new Unique().copy());
    show("records", () -> new Object[] {new Square(2, "b"), new Circle(Double.NaN).equals(new Circle(Double.NaN)),
        new Circle(0.0).equals(new Circle(-0.0)), new Square(1L << 32, null).hashCode()});
    show("patterns", () -> {
      Shape shape = new Circle(2);
      return shape instanceof Circle circle && circle.radius() > 1 ? circle : Shape.class.isSealed();
    });
    show("enums", () -> Operator.valueOf("PLUS").apply(1, Operator.values().length));
    show("inner classes", () -> new Features().new Inner().outerValue());
    show("captures", () -> {
      List<Supplier<String>> suppliers = new ArrayList<>();
      for (long i = 0; i < 2; i++) {
        long wide = i << 33;
        double half = i / 2.0;
        suppliers.add(() -> wide + "/" + half);
      }
      return suppliers.get(0).get() + " " + suppliers.get(1).get();
    });
  }
}

// expect: interning: [true, false, true, true]
// expect: modified UTF-8: [0, 127, 128, 2047, 2048, 55357, 56832, 55296]
// expect: clone: [-1, -9223372036854775808, 65535, true, 0.5, true, -0.0, 2, -3, 4]
// expect: clone without Cloneable: CloneNotSupportedException: language.Features$Unique
// expect: records: [Square[side=2, label=b], true, false, 31]
// expect: patterns: Circle[radius=2.0]
// expect: enums: 2
// expect: inner classes: -9223372036854775808
// expect: captures: 0/0.0 8589934592/0.5
