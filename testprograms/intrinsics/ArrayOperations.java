package intrinsics;

import static intrinsics.Sweep.over;

import java.nio.ByteBuffer;
import java.util.Arrays;

// tags: sanitize
public class ArrayOperations {
  static final Integer[] INDEXES = {Integer.MIN_VALUE, -1, 0, 1, 4, 5, 6, 40};
  static final int[][] INTS = {null, {}, {7}, {3, -1, 4, -1, 5}, {3, -1, 4, -1, 6}};
  static final byte[][] BYTES = {null, {}, {-1}, new byte[19], {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -2, 0}, new byte[20]};
  static final double[][] DOUBLES = {{0.0, 1, 2}, {-0.0, 1, 2}, {1, Double.NaN, 2},
      {1, Double.longBitsToDouble(-1), 2}, {1, Double.NaN, 3}};
  static final Object[][] OBJECTS = {null, {}, {"a", 1, null}, new String[] {"a", "b", "c", "d", "e"}};

  public static void main(String[] arguments) {
    over("hashCode of ints", INTS, Arrays::hashCode);
    over("hashCode of bytes", BYTES, Arrays::hashCode);
    over("equal ints", INTS, INTS, Arrays::equals);
    over("equal bytes", BYTES, BYTES, Arrays::equals);
    over("mismatch of ints", INTS, INTS, Arrays::mismatch);
    over("mismatch of bytes", BYTES, BYTES, Arrays::mismatch);
    over("mismatch of doubles", DOUBLES, DOUBLES, Arrays::mismatch);
    over("mismatch of buffers", BYTES, BYTES,
        (first, second) -> ByteBuffer.allocateDirect(20).put(first).flip().mismatch(ByteBuffer.wrap(second)));
    over("copyOf doubles", DOUBLES, INDEXES, Arrays::copyOf);
    over("copyOf objects", OBJECTS, INDEXES, Arrays::copyOf);
    over("copyOf as strings", OBJECTS, INDEXES, (array, size) -> Arrays.copyOf(array, size, String[].class));
    Integer[] small = {-1, 0, 1, 4, 5, 6, 40};
    over("copyOfRange ints", INTS, small, small, Arrays::copyOfRange);
    over("copyOfRange objects", OBJECTS, small, small, Arrays::copyOfRange);
    over("fill and sort", INTS, INDEXES, INDEXES, (array, begin, end) -> {
      int[] filled = array.clone();
      int[] sorted = array.clone();
      Arrays.fill(filled, begin, end, -9);
      Arrays.sort(sorted, begin, end);
      return new int[][] {filled, sorted};
    });
    over("fill objects", OBJECTS, new Object[] {null, "s", 1}, (array, value) -> {
      Object[] filled = array.clone();
      Arrays.fill(filled, value);
      return filled;
    });
  }
}

// expect: hashCode of ints: 2b736446854007a8, 0 thrown
// expect: hashCode of bytes: 374e6e7bc7276b66, 0 thrown
// expect: equal ints: 5954a32493942f52, 0 thrown
// expect: equal bytes: 4d41e126096f1409, 0 thrown
// expect: mismatch of ints: a9466d07fde3b394, 9 thrown
// expect: mismatch of bytes: e5fd127eaf047abb, 11 thrown
// expect: mismatch of doubles: e4a0e5121c934371, 0 thrown
// expect: mismatch of buffers: e5fd127eaf047abb, 11 thrown
// expect: copyOf doubles: 1c09aaa57ca3ea3b, 10 thrown
// expect: copyOf objects: f7f358d7069e0bb4, 14 thrown
// expect: copyOf as strings: ae64f8166231e230, 18 thrown
// expect: copyOfRange ints: 58c3e3e1d60d46b5, 192 thrown
// expect: copyOfRange objects: 7c7d95d17fc6c2bc, 161 thrown
// expect: fill and sort: 3b8661ffbd35d45b, 296 thrown
// expect: fill objects: b34a684b553bc200, 4 thrown
