package benchmarks;

import support.Arguments;
import support.Figure;

/** Walks a balanced tree of 65,535 nodes with a recursive method, plain and then synchronized. */
// run: -- 1
public class TreeTest {
  private static final int LEVELS = 16;
  private static long visits;

  private final TreeTest left;
  private final TreeTest right;

  TreeTest(int levels) {
    left = levels > 1 ? new TreeTest(levels - 1) : null;
    right = levels > 1 ? new TreeTest(levels - 1) : null;
  }

  int plain() {
    return left == null ? 1 : 1 + left.plain() + right.plain();
  }

  synchronized int locked() {
    return left == null ? 1 : 1 + left.locked() + right.locked();
  }

  public static void main(String[] arguments) throws Exception {
    int walks = Arguments.integer(arguments, 0, 50);
    long calls = walks * ((1L << LEVELS) - 1);
    TreeTest root = new TreeTest(LEVELS);
    Figure.time("plain", calls, () -> {
      for (int i = 0; i < walks; i++) {
        visits += root.plain();
      }
    });
    Figure.time("synchronized", calls, () -> {
      for (int i = 0; i < walks; i++) {
        visits += root.locked();
      }
    });
    System.out.println(visits);
  }
}

// expect: 131070
