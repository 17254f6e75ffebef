package gc;

import static support.Report.print;

import support.Threads;

/** References in frames move with their objects, and numbers that look like references do not. */
// run:
// tags: gc threads sanitize
public class Frames {
  static int[] collected(int value) {
    int[] box = {value};
    System.gc();
    return box;
  }

  static int sum(int[] a, long gap, int[] b, double other, int[] c, int[] d, int[] e) {
    return a[0] + b[0] + c[0] + d[0] + e[0] + (int) gap + (int) other;
  }

  /** One local holds a reference in one block and a number in the next. */
  static long reusedLocals(int turns) {
    long total = 0;
    for (int i = 0; i < turns; i++) {
      if (i % 2 == 0) {
        int[] box = {i};
        total += collected(1)[0] + box[0];
      } else {
        int number = 0x1000000 + 8 * i;
        total += collected(1)[0] + number;
      }
    }
    return total;
  }

  /** The local is read only by the handler. */
  static int liveInHandler() {
    int[] box = {7};
    try {
      return 1 / collected(0)[0];
    } catch (ArithmeticException expected) {
      return box[0];
    }
  }

  /** The receiver is not used again, but has to be unlocked. */
  synchronized int unusedReceiver() {
    return collected(3)[0];
  }

  static class Pair {
    final int[] first;
    final int[] second;

    Pair(int[] first, int[] second) {
      this.first = first;
      this.second = second;
    }
  }

  /** Nested calls keep more references on the operand stack than fit in one word of a map. */
  static int crowded(int[] x) {
    return sum(x, 0, x, 0, x, x, new int[] {sum(x, 0, x, 0, x, x, new int[] {sum(x, 0, x, 0, x, x,
        new int[] {sum(x, 0, x, 0, x, x, new int[] {sum(x, 0, x, 0, x, x, collected(100))})})})});
  }

  static int deep(int depth) {
    int[] own = {depth};
    return (depth == 0 ? collected(0)[0] : deep(depth - 1)) + own[0];
  }

  static class Lazy {
    static int[] field = collected(5);

    static int add(int[] box) {
      return box[0] + field[0];
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    print("arguments", sum(collected(1), 10, collected(2), 20, collected(3), collected(4), collected(5)));
    print("reused locals", reusedLocals(4));
    print("live in a handler", liveInHandler());
    print("unused receiver", new Frames().unusedReceiver());
    Pair pair = new Pair(collected(1), collected(2));
    print("before the constructor", pair.first, pair.second);
    print("crowded", crowded(new int[] {1}));
    print("arguments while a class is initialized", Lazy.add(new int[] {1}));
    int[] sums = new int[4];
    Threads.runAll(sums.length, number -> sums[number] = deep(100 * number));
    print("in other threads", sums);
  }
}

// expect: arguments: 45
// expect: reused locals: 33554470
// expect: live in a handler: 7
// expect: unused receiver: 3
// expect: before the constructor: [1] [2]
// expect: crowded: 120
// expect: arguments while a class is initialized: 6
// expect: in other threads: [0, 5050, 20100, 45150]
