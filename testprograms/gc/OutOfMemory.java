package gc;

import static support.Report.kind;
import static support.Report.print;
import static support.Report.show;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;

/** OutOfMemoryError can be caught again and again, and comes only when the heap is really full. */
// run: -Xmx24m -XX:+UseSerialGC
// tags: sanitize
public class OutOfMemory {
  private static final long LIMIT = 24 << 20;

  static Object[] hoard;
  static int finallyBlocks;

  /** The share of the heap that could be filled. */
  static double fill(int size) {
    long bytes = 0;
    try {
      while (true) {
        hoard = new Object[] {hoard, new byte[size]};
        bytes += size + 32;
      }
    } catch (OutOfMemoryError expected) {
      hoard = null;
      return (double) bytes / LIMIT;
    }
  }

  static synchronized void fillHoldingALock() {
    try {
      List<Object> list = new ArrayList<>();
      while (true) {
        list.add(new long[100]);
      }
    } finally {
      finallyBlocks++;
    }
  }

  static int softCache() {
    List<SoftReference<byte[]>> cache = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      cache.add(new SoftReference<>(new byte[500_000]));
    }
    return cache.size();
  }

  /** There is no room even for the error, or for the other exceptions that the VM would raise. */
  static int failuresWhileFull() {
    int failures = 0;
    for (int size = 1 << 16; size > 0; size >>= 2) {
      try {
        while (true) {
          Object[] link = new Object[size];
          link[0] = hoard;
          hoard = link;
        }
      } catch (OutOfMemoryError expected) {
        failures++;
      }
    }
    try {
      failures += hoard[-1].hashCode();
    } catch (OutOfMemoryError | ArrayIndexOutOfBoundsException expected) {
      failures++;
    }
    hoard = null;
    return failures;
  }

  public static void main(String[] arguments) throws InterruptedException {
    for (int size : new int[] {16, 1000, 1 << 20, 16}) {
      double share = fill(size);
      print("filled", size, share > 0.5 && share < 1.25 ? "most of the heap" : share);
    }
    show("larger than the heap", () -> new long[10_000_000]);
    show("in many dimensions", () -> new int[1000][1000][1000]);
    kind("the largest array", () -> print("made", new long[Integer.MAX_VALUE].length));
    kind("in the library", () -> "x".repeat(100_000_000));
    kind("holding a lock", OutOfMemory::fillHoldingALock);
    print("unwound", finallyBlocks, Thread.holdsLock(OutOfMemory.class));
    show("soft references give way", OutOfMemory::softCache);
    show("while full", OutOfMemory::failuresWhileFull);

    Thread thread = new Thread(OutOfMemory::fillHoldingALock);
    thread.setUncaughtExceptionHandler((dying, error) -> print("ends a thread", error));
    thread.start();
    thread.join();
    print("the limit", Runtime.getRuntime().maxMemory() <= LIMIT);
  }
}

// expect: filled: 16 most of the heap
// expect: filled: 1000 most of the heap
// expect: filled: 1048576 most of the heap
// expect: filled: 16 most of the heap
// expect: larger than the heap: OutOfMemoryError: Java heap space
// expect: in many dimensions: OutOfMemoryError: Java heap space
// expect: the largest array: OutOfMemoryError
// expect: in the library: OutOfMemoryError
// expect: holding a lock: OutOfMemoryError
// expect: unwound: 1 false
// expect: soft references give way: 200
// expect: while full: 10
// expect: ends a thread: java.lang.OutOfMemoryError: Java heap space
// expect: the limit: true
