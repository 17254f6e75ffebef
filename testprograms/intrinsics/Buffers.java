package intrinsics;

import static intrinsics.Sweep.over;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

// tags: sanitize
public class Buffers {
  static ByteBuffer make(String kind, ByteOrder order) {
    ByteBuffer whole = kind.contains("direct") ? ByteBuffer.allocateDirect(40) : ByteBuffer.allocate(40);
    while (whole.hasRemaining()) {
      whole.put((byte) (whole.position() * 37));
    }
    ByteBuffer part = whole.slice(3, 35).limit(30);
    return (kind.contains("read-only") ? part.asReadOnlyBuffer() : part).order(order);
  }

  public static void main(String[] arguments) {
    String[] kinds = {"heap", "direct", "heap read-only", "direct read-only"};
    ByteOrder[] orders = {ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN};
    Integer[] indexes = {-1, 0, 1, 2, 22, 23, 29, 30, Integer.MAX_VALUE};
    over("absolute get", kinds, orders, indexes, (kind, order, at) -> {
      ByteBuffer buffer = make(kind, order);
      return new Object[] {buffer.get(at), buffer.getChar(at), buffer.getShort(at), buffer.getInt(at),
          buffer.getLong(at), buffer.getFloat(at), buffer.getDouble(at), buffer.position()};
    });
    over("relative get", kinds, orders, indexes, (kind, order, at) -> {
      ByteBuffer buffer = make(kind, order).position(at);
      return new Object[] {buffer.get(), buffer.getChar(), buffer.getShort(), buffer.getInt(), buffer.getLong(),
          buffer.getFloat(), buffer.getDouble(), buffer.position()};
    });
    over("absolute put", kinds, orders, indexes, (kind, order, at) -> make(kind, order)
        .putDouble(at, -0.1).putInt(at, -77).putShort(at, (short) 258).put(at, (byte) -3));
    over("relative put", kinds, orders, indexes, (kind, order, at) -> make(kind, order).position(at).put((byte) 1)
        .putChar('\u20ac').putShort((short) -2).putInt(3).putLong(-4).putFloat(5).putDouble(6).flip());
    over("bulk get", kinds, orders, indexes, (kind, order, at) -> {
      ByteBuffer buffer = make(kind, order).position(at).slice().order(order);
      short[] shorts = new short[buffer.remaining() / Short.BYTES];
      int[] ints = new int[buffer.remaining() / Integer.BYTES];
      long[] longs = new long[buffer.remaining() / Long.BYTES];
      buffer.asShortBuffer().get(shorts);
      buffer.asIntBuffer().get(ints);
      buffer.asLongBuffer().get(longs);
      return new Object[] {shorts, ints, longs};
    });
    over("CRC32C", kinds, indexes, (kind, at) -> {
      CRC32C sum = new CRC32C();
      sum.update(at);
      sum.update(make(kind, ByteOrder.BIG_ENDIAN).position(at));
      return sum.getValue();
    });
  }
}

// expect: absolute get: 84f9630c38d021fd, 40 thrown
// expect: relative get: c55a74d23db2c4aa, 56 thrown
// expect: absolute put: e6708318b85cf905, 56 thrown
// expect: relative put: 2db5bf67ce2b610b, 64 thrown
// expect: bulk get: 78e653e2f00790c7, 16 thrown
// expect: CRC32C: 9ee99dacbd6e5847, 8 thrown
