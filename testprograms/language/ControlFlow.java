package language;

import static support.Report.show;

import java.util.concurrent.TimeUnit;

/** Switches, loops, labels and the order of evaluation. */
// run[cold]:
// run[hot]: -Drepeat=3000 -XX:-OmitStackTraceInFastThrow
// tags: sanitize
public class ControlFlow {
  private static final int[] KEYS = {Integer.MIN_VALUE, Integer.MIN_VALUE + 1, -1000, -2, -1, 0, 1, 2, 3, 4, 1000,
      Integer.MAX_VALUE - 1, Integer.MAX_VALUE};

  private int field = 1;

  interface Classifier {
    char classify(int key);
  }

  static String classifyAll(Classifier classifier) {
    char[] classes = new char[KEYS.length];
    for (int i = 0; i < KEYS.length; i++) {
      classes[i] = classifier.classify(KEYS[i]);
    }
    return new String(classes);
  }

  static void switches() {
    show("dense", () -> classifyAll(key -> switch (key) {
      case -1 -> 'a';
      case 0 -> 'b';
      case 1, 3 -> 'c';
      default -> '.';
    }));
    show("sparse", () -> classifyAll(key -> switch (key) {
      case Integer.MIN_VALUE -> 'a';
      case -1000 -> 'b';
      case 2 -> 'c';
      case 1000 -> 'd';
      case Integer.MAX_VALUE -> 'e';
      default -> '.';
    }));
    show("dense at the top", () -> classifyAll(key -> switch (key) {
      case Integer.MAX_VALUE - 2 -> 'a';
      case Integer.MAX_VALUE - 1 -> 'b';
      case Integer.MAX_VALUE -> 'c';
      default -> '.';
    }));
    show("dense at the bottom", () -> classifyAll(key -> switch (key) {
      case Integer.MIN_VALUE -> 'a';
      case Integer.MIN_VALUE + 1 -> 'b';
      case Integer.MIN_VALUE + 2 -> 'c';
      default -> '.';
    }));
    for (String word : new String[] {"Aa", "BB", "C#"}) {
      show("strings with one hash code", () -> switch (word) {
        case "Aa" -> 1;
        case "BB" -> 2;
        default -> 3;
      });
    }
    show("enum", () -> switch (TimeUnit.HOURS) {
      case DAYS -> "days";
      case HOURS -> "hours";
      default -> "other";
    });
    show("fall through", () -> new int[] {fallThrough(0), fallThrough(1), fallThrough(2), fallThrough(9)});
  }

  @SuppressWarnings("fallthrough")
  static int fallThrough(int key) {
    int path = 0;
    switch (key) {
      case 0:
        path += 1;
      default:
        path += 10;
      case 1:
        path += 100;
        break;
      case 2:
        path += 1000;
    }
    return path;
  }

  static void loops() {
    show("labels", () -> {
      int sum = 0;
      outer:
      for (int i = 0; ; i++) {
        for (int j = 0; j < 5; j++) {
          if (j > i) {
            continue outer;
          }
          if (i * j == 12) {
            break outer;
          }
          sum = sum * 3 + j;
        }
      }
      return sum;
    });
    show("a counter that wraps", () -> {
      int turns = 0;
      for (int i = Integer.MAX_VALUE - 2; i > 0; i++) {
        turns++;
      }
      for (byte small = 120; small > 0; small += 3) {
        turns += 10;
      }
      return turns;
    });
    show("a bound that moves", () -> {
      int limit = 20;
      int i = 0;
      do {
        limit -= 2;
      } while (++i < limit);
      return i;
    });
    show("a switch that continues its loop", () -> {
      int state = 27;
      int steps = 0;
      while (state != 1) {
        steps++;
        switch (state & 1) {
          case 0:
            state /= 2;
            continue;
          default:
            state = 3 * state + 1;
        }
      }
      return steps;
    });
  }

  int bump() {
    return field *= 10;
  }

  static long digits(long a, int b, long c, int d) {
    return a * 1000 + b * 100 + c * 10 + d;
  }

  static void order() {
    show("operands keep their old values", () -> {
      int i = 2;
      int sum = i + (i = 5) * i++ - i--;
      i += i += 3;
      i = i++;
      return new int[] {sum, i};
    });
    show("arguments keep their old values", () -> {
      int i = 1;
      long wide = 7;
      return digits(wide--, i++, wide = i, ++i);
    });
    show("a swap without a temporary", () -> {
      long a = 3;
      long b = 4;
      a = b + (b = a) * 0;
      return new long[] {a, b};
    });
    show("the array and index come before the value", () -> {
      int[] first = {0, 0};
      int[] array = first;
      int i = 0;
      array[i] = (array = new int[] {8, 9})[++i];
      return new int[][] {first, array};
    });
    show("a field is read before the call that changes it", () -> {
      ControlFlow object = new ControlFlow();
      object.field += object.bump() + object.field;
      return object.field;
    });
    show("short circuits", () -> {
      int n = 0;
      boolean result = (n++ > 0 && n++ > 0 || n++ > 0) ^ (n++ > 9 & n++ > 0);
      return n + (result ? 100 : n > 2 ? 200 : 300);
    });
    show("a handler inside an expression", () -> handlerInExpression(0));
  }

  static long handlerInExpression(int zero) {
    return zero + 10 * switch (zero) {
      default -> {
        try {
          yield 1 / zero;
        } catch (ArithmeticException expected) {
          yield 3;
        }
      }
    };
  }

  public static void main(String[] arguments) {
    switches();
    loops();
    order();
  }
}

// expect: dense: ....abc.c....
// expect: sparse: a.b....c..d.e
// expect: dense at the top: ...........bc
// expect: dense at the bottom: ab...........
// expect: strings with one hash code: 1
// expect: strings with one hash code: 2
// expect: strings with one hash code: 3
// expect: enum: hours
// expect: fall through: [111, 100, 1000, 110]
// expect: labels: 70475
// expect: a counter that wraps: 33
// expect: a bound that moves: 7
// expect: a switch that continues its loop: 111
// expect: operands keep their old values: [21, 13]
// expect: arguments keep their old values: 7123
// expect: a swap without a temporary: [4, 3]
// expect: the array and index come before the value: [[9, 0], [8, 9]]
// expect: a field is read before the call that changes it: 21
// expect: short circuits: 104
// expect: a handler inside an expression: 30
