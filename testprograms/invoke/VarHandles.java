package invoke;

import static support.Report.kind;
import static support.Report.print;
import static support.Report.show;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

// tags: sanitize
public class VarHandles {
  static long total;
  final int fixed = Integer.parseInt("3");
  int count;
  boolean flag;
  byte small;
  double real;
  CharSequence text;

  static VarHandle field(String name) throws ReflectiveOperationException {
    return MethodHandles.lookup().unreflectVarHandle(VarHandles.class.getDeclaredField(name));
  }

  public static void main(String[] arguments) throws ReflectiveOperationException {
    fields(new VarHandles());
    misuse(new VarHandles(), field("count"), field("text"));
    arrays();
  }

  static void fields(VarHandles holder) throws ReflectiveOperationException {
    VarHandle count = field("count");
    count.setRelease(holder, 5);
    print("int", count.compareAndSet(holder, 4, 6), count.weakCompareAndSetPlain(holder, 5, 6),
        (int) count.compareAndExchange(holder, 6, 7), (int) count.getAndAdd(holder, Integer.MAX_VALUE),
        (int) count.getAndBitwiseXor(holder, -1), (int) count.getAndBitwiseAndAcquire(holder, 0xff),
        (int) count.getAndBitwiseOr(holder, 0x100), (int) count.getAndSet(holder, 1), (int) count.getOpaque(holder));
    print("converted", (long) count.get(holder), count.get(holder), count.getAndAdd(holder, (short) 1));

    VarHandle sum = field("total");
    sum.getAndAdd(1L << 40);
    print("static", sum.compareAndSet(1L << 40, -1L), (long) sum.getVolatile(), total);

    VarHandle flag = field("flag");
    VarHandle small = field("small");
    VarHandle real = field("real");
    small.set(holder, (byte) -128);
    real.set(holder, -0.0);
    print("others", flag.compareAndSet(holder, false, true), (boolean) flag.get(holder),
        (byte) small.getAndAdd(holder, (byte) -1), (byte) small.get(holder), real.compareAndSet(holder, 0.0, 1.0),
        (double) real.get(holder));

    VarHandle text = field("text");
    print("reference", text.compareAndSet(holder, null, "a"), (String) text.getAndSet(holder, "b"), text.get(holder));
  }

  static void misuse(VarHandles holder, VarHandle count, VarHandle text) {
    holder.text = "old";
    kind("null holder", () -> count.set((VarHandles) null, 1));
    show("null handle", () -> (int) ((VarHandle) null).get(holder));
    show("wrong holder", () -> (int) count.get("text"));
    show("wrong value", () -> text.compareAndSet(holder, "old", (Object) 1));
    show("wrong expected value", () -> text.compareAndSet(holder, (Object) 1, "new"));
    show("wrong result", () -> (StringBuilder) text.getAndSet(holder, "stored anyway"));
    print("text", holder.text);
    kind("wrong type", () -> count.set(holder, 1L));
    kind("wrong coordinates", () -> count.set(1));
    kind("final", () -> field("fixed").set(holder, 1));
    kind("no addition", () -> text.getAndAdd(holder, "x"));
    show("exact", () -> (int) count.withInvokeExactBehavior().get(holder));
    kind("inexact", () -> count.withInvokeExactBehavior().set((Object) holder, 1));
    show("as method handle", () -> count.toMethodHandle(VarHandle.AccessMode.GET_AND_ADD).invoke(holder, 1));
  }

  static void arrays() {
    VarHandle longs = MethodHandles.arrayElementVarHandle(long[].class);
    long[] numbers = {1, 2};
    print("element", (long) longs.getAndAdd(numbers, 1, 5L), longs.compareAndSet(numbers, 0, 1L, 9L), numbers);
    show("past the end", () -> (long) longs.getVolatile(numbers, 2));
    show("negative", () -> (long) longs.get(numbers, -1));
    kind("wrong array", () -> longs.set(new double[1], 0, 1L));

    VarHandle objects = MethodHandles.arrayElementVarHandle(Object[].class);
    String[] strings = {"a"};
    show("covariant", () -> (String) objects.compareAndExchange(strings, 0, "a", "b") + strings[0]);
    kind("wrong element", () -> objects.setVolatile(strings, 0, (Object) 1));

    byte[] bytes = new byte[9];
    VarHandle bigInts = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    VarHandle bigShorts = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
    VarHandle littleLongs = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    bigInts.set(bytes, 5, 0x81020304);
    print("views", bytes, (short) bigShorts.get(bytes, 5), (long) littleLongs.get(bytes, 1));
    show("view past the end", () -> (int) bigInts.get(bytes, 6));
    kind("misaligned", () -> bigInts.setVolatile(bytes, 1, 0));
  }
}

// expect: int: false true 6 7 -2147483642 2147483641 249 505 1
// expect: converted: 1 1 1
// expect: static: true -1 -1
// expect: others: true true -128 127 false -0.0
// expect: reference: true a b
// expect: null holder: NullPointerException
// expect: null handle: NullPointerException: Cannot invoke "java.lang.invoke.VarHandle.get(invoke.VarHandles)" because "null" is null
// expect: wrong holder: ClassCastException: Cannot cast java.lang.String to invoke.VarHandles
// expect: wrong value: ClassCastException: Cannot cast java.lang.Integer to java.lang.CharSequence
// expect: wrong expected value: ClassCastException: Cannot cast java.lang.Integer to java.lang.CharSequence
// expect: wrong result: ClassCastException: Cannot cast java.lang.String to java.lang.StringBuilder
// expect: text: stored anyway
// expect: wrong type: WrongMethodTypeException
// expect: wrong coordinates: WrongMethodTypeException
// expect: final: UnsupportedOperationException
// expect: no addition: UnsupportedOperationException
// expect: exact: 0
// expect: inexact: WrongMethodTypeException
// expect: as method handle: 0
// expect: element: 2 true [9, 7]
// expect: past the end: ArrayIndexOutOfBoundsException: Index 2 out of bounds for length 2
// expect: negative: ArrayIndexOutOfBoundsException: Index -1 out of bounds for length 2
// expect: wrong array: ClassCastException
// expect: covariant: ab
// expect: wrong element: ArrayStoreException
// expect: views: [0, 0, 0, 0, 0, -127, 2, 3, 4] -32510 289077554155880448
// expect: view past the end: ArrayIndexOutOfBoundsException: Index 6 out of bounds for length 6
// expect: misaligned: IllegalStateException
