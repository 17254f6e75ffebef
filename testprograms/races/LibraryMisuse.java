package races;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.zip.Adler32;
import java.util.zip.CRC32;

/** Races inside calls that nib runs as intrinsics, and beside them calls whose ranges do not meet. */
// run: --races
// status: 3
// stderr: data race on int\[\] element 7$
// stderr: data race on long\[\] element 3$
// stderr: data race on char\[\] element 1$
// stderr: data race on short\[\] element 2$
// stderr: data race on java.nio.Buffer.position$
// stderr: at java.security.MessageDigest.update
// stderr: at java.nio.HeapByteBuffer.putInt
// stderr: data race on float\[\] element 5$
// stderr: at java.lang.AbstractStringBuilder.setCharAt
// stderr: data race on java.util.zip.CRC32.crc$
// stderr: data race on java.util.zip.Adler32.adler$
// stderr: found 11 data races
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
    Unordered.inTurn(() -> buffer.getInt(4), () -> buffer.putInt(4, 1));
    Unordered.inTurn(() -> buffer.put(0, (byte) 1), () -> buffer.putInt(1, 1));
    FloatBuffer floats = FloatBuffer.allocate(8);
    Unordered.inTurn(() -> floats.put(5, 1), () -> floats.get(5));
    StringBuilder builder = new StringBuilder("abc");
    Unordered.inTurn(() -> builder.charAt(1), () -> builder.setCharAt(1, 'x'));
    CRC32 sum = new CRC32();
    Unordered.inTurn(() -> sum.update(1), () -> sum.update(2));
    Adler32 adler = new Adler32();
    Unordered.inTurn(() -> adler.update(new byte[4]), () -> adler.update(new byte[4]));
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    Unordered.inTurn(() -> digest.update(new byte[4]), () -> digest.update(new byte[4]));
  }
}
