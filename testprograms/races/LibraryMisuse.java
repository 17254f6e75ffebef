package races;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;

/** Races inside calls that nib runs as intrinsics, and beside them calls whose ranges do not meet. */
// run: --races
// status: 3
// stderr: data race on int\[\] element 7$
// stderr: data race on long\[\] element 3$
// stderr: data race on char\[\] element 1$
// stderr: data race on short\[\] element 2$
// stderr: data race on java.nio.Buffer.position$
// stderr: at java.security.MessageDigest.update
// stderr: found 6 data races
// tags: nib-only
public class LibraryMisuse {
  public static void main(String[] arguments) throws Exception {
    int[] filled = new int[8];
    Unordered.inTurn(() -> Arrays.fill(filled, 1), () -> filled[7]++);
    long[] sorted = {4, 3, 2, 1};
    Unordered.inTurn(() -> Long.signum(sorted[3]), () -> Arrays.sort(sorted, 2, 4));
    char[] copied = new char[2];
    Unordered.inTurn(() -> copied[1] = 'x', () -> Arrays.copyOf(copied, 10));
    short[] compared = new short[4];
    Unordered.inTurn(() -> compared[2] = 1, () -> Arrays.equals(new short[4], compared));

    double[] halves = new double[8];
    Unordered.inTurn(() -> Arrays.fill(halves, 0, 4, 1), () -> Arrays.fill(halves, 4, 8, 2));
    Unordered.inTurn(() -> halves[4] = 3, () -> Arrays.copyOfRange(halves, 1, 4));

    ByteBuffer buffer = ByteBuffer.allocate(8);
    Unordered.inTurn(() -> buffer.putInt(1), () -> buffer.putInt(2));
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    Unordered.inTurn(() -> digest.update(new byte[4]), () -> digest.update(new byte[4]));
  }
}
