package reports;

import java.util.HashMap;
import java.util.Map;

/**
 * Rounds of work whose counts are known by construction. tests/reports/counts.sh compares runs with different numbers
 * of rounds, so that what happens once, such as loading classes, cancels out.
 */
// run: --stats -- locks 1000
// run: --stats --monitors=thin -- locks 1000
// run: --stats --monitors=elide -- locks 1000
// stderr: ^ +3,000 +0 +1,000  reports\.Counted\$Fresh$
// stderr: ^ +2,000 +0  reports\.Counted\$Fresh\.recurse\(Counted\.java:[0-9]+\)$
// stderr: ^No thread blocked on a monitor\.$
// tags: nib-only gc sanitize
public class Counted {
  static final class Fresh {
    synchronized void recurse(int more) {
      if (more > 0) {
        recurse(more - 1);
      }
    }
  }

  static final class Lasting {}

  private static final Lasting[] RING = {new Lasting(), new Lasting(), new Lasting()};
  private static final RuntimeException FAILURE = new RuntimeException();
  static Object sink;

  private static synchronized void fail() {
    throw FAILURE;
  }

  /** One object is allocated and locked. There are five enters, three of them at count zero. */
  private static void locks(int round) {
    Fresh fresh = new Fresh();
    synchronized (RING[round % RING.length]) {
      synchronized (fresh) { // the line of a block
        fresh.recurse(1);
      }
    }
    try {
      fail();
    } catch (RuntimeException expected) {
      sink = fresh;
    }
  }

  /** Each object of the ring is entered twice in a row, so one operation in four is on another than the last. */
  private static void ring(int round) {
    for (int again = 0; again < 2; again++) {
      synchronized (RING[round % RING.length]) {
        sink = null;
      }
    }
  }

  /** Fourteen objects and arrays, most of them from intrinsics, and every thousandth round an array too large for eden. */
  private static void objects(int round) {
    int[][] grid = new int[2][3];
    String digits = Integer.toString(1_000_000 + round);
    Map<Object, Object> map = new HashMap<>();
    map.put(digits.substring(1), 1000 + round);
    map.replace(digits, grid.clone());
    sink = digits.concat("x");
    if (round % 1000 == 0) {
      sink = new byte[20 << 20];
    }
  }

  /** Holds one more monitor at each level. */
  private static void nest(int levels) {
    synchronized (new Lasting()) {
      if (levels > 1) {
        nest(levels - 1);
      } else {
        System.gc();
      }
    }
  }

  public static void main(String[] arguments) {
    int rounds = Integer.parseInt(arguments[1]);
    if (arguments[0].equals("nest")) {
      nest(1); // Resolving names locks the class loader.
      nest(rounds);
      return;
    }
    for (int round = 0; round < rounds; round++) {
      switch (arguments[0]) {
        case "locks" -> locks(round);
        case "ring" -> ring(round);
        default -> objects(round);
      }
    }
  }
}
