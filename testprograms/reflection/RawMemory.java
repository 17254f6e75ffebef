package reflection;

import static support.Report.attempt;
import static support.Report.print;
import static support.Report.show;

import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import sun.misc.Unsafe;

/** sun.misc.Unsafe, as serialization and collection libraries use it. */
// run:
// tags: sanitize gc
public class RawMemory {
  static class Holder {
    static Object shared = "initial";
    boolean flag;
    byte small = -1;
    char letter = '\uffff';
    long large = 5;
    double real;
    Object link;
  }

  public static void main(String[] arguments) throws Exception {
    Field instance = Unsafe.class.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    Unsafe unsafe = (Unsafe) instance.get(null);

    Holder holder = new Holder();
    long large = unsafe.objectFieldOffset(Holder.class.getDeclaredField("large"));
    long link = unsafe.objectFieldOffset(Holder.class.getDeclaredField("link"));
    unsafe.putBoolean(holder, unsafe.objectFieldOffset(Holder.class.getDeclaredField("flag")), true);
    unsafe.putDoubleVolatile(holder, unsafe.objectFieldOffset(Holder.class.getDeclaredField("real")), -2.5);
    print("fields", holder.flag, holder.real,
        unsafe.getByte(holder, unsafe.objectFieldOffset(Holder.class.getDeclaredField("small"))),
        (int) unsafe.getChar(holder, unsafe.objectFieldOffset(Holder.class.getDeclaredField("letter"))));
    print("atomic", unsafe.compareAndSwapLong(holder, large, 4, 6), unsafe.compareAndSwapLong(holder, large, 5, 7),
        unsafe.getAndAddLong(holder, large, Long.MAX_VALUE), holder.large);

    System.gc();
    unsafe.compareAndSwapObject(holder, link, null, new StringBuilder("young in old"));
    Field shared = Holder.class.getDeclaredField("shared");
    Object before = unsafe.getAndSetObject(unsafe.staticFieldBase(shared), unsafe.staticFieldOffset(shared), new int[2]);
    System.gc();
    print("references", holder.link, before, Holder.shared);
    attempt("offset of a static field", () -> unsafe.objectFieldOffset(shared));

    long block = unsafe.allocateMemory(8);
    unsafe.setMemory(block, 8, (byte) 1);
    block = unsafe.reallocateMemory(block, 1 << 20);
    unsafe.putShort(block + 3, (short) -2);
    byte[] copy = new byte[8];
    unsafe.copyMemory(null, block, copy, Unsafe.ARRAY_BYTE_BASE_OFFSET, 8);
    unsafe.freeMemory(block);
    print("block", copy, Unsafe.ARRAY_LONG_INDEX_SCALE, Unsafe.ADDRESS_SIZE, Integer.bitCount(unsafe.pageSize()));

    ByteBuffer direct = ByteBuffer.allocateDirect(64).order(ByteOrder.BIG_ENDIAN);
    direct.asIntBuffer().put(new int[] {1, 2, 3, 4, 5, 6, 7, 8});
    print("swapped", direct.get(3), direct.getLong(8));
    unsafe.invokeCleaner(direct);

    show("unconstructed", () -> ((Holder) unsafe.allocateInstance(Holder.class)).large);
    for (Class<?> type : List.of(Number.class, Runnable.class, int[].class, int.class, Class.class)) {
      support.Report.kind("allocate " + type, () -> unsafe.allocateInstance(type));
    }
    attempt("throw", () -> unsafe.throwException(new Exception("checked")));
  }
}

// expect: fields: true -2.5 -1 65535
// expect: atomic: false true 7 -9223372036854775802
// expect: references: young in old initial [0, 0]
// expect: offset of a static field: IllegalArgumentException
// expect: block: [1, 1, 1, -2, -1, 1, 1, 1] 8 8 1
// expect: swapped: 1 12884901892
// expect: unconstructed: 0
// expect: allocate class java.lang.Number: InstantiationException
// expect: allocate interface java.lang.Runnable: InstantiationException
// expect: allocate class [I: InstantiationException
// expect: allocate int: InstantiationException
// expect: allocate class java.lang.Class: IllegalAccessException
// expect: throw: Exception: checked
