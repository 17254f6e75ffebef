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
