package threads;

// run:
// run: -Xss256k --guard-pages=1
// tags: threads sanitize
/** Each thread has its own stack, of the size that it asks for, and survives running out of it. */
public class Stacks {
  static final Object LOCK = new Object();
  static int depth;

  static void recurse() {
    depth++;
    recurse();
  }

  static void recurseLocked() {
    synchronized (LOCK) {
      recurseLocked();
    }
  }

  static int depthWith(long stackSize, Runnable recursion) throws InterruptedException {
    Thread thread = new Thread(null, () -> {
      for (int round = 0; round < 2; round++) {
        try {
          depth = 0;
          recursion.run();
        } catch (StackOverflowError expected) {
          System.out.println("overflow, holding the lock: " + Thread.holdsLock(LOCK));
        }
      }
    }, "deep", stackSize);
    thread.start();
    thread.join();
    return depth;
  }

  public static void main(String[] arguments) throws Exception {
    int usual = depthWith(0, Stacks::recurse);
    int large = depthWith(16 << 20, Stacks::recurse);
    System.out.println("deeper: " + (large > 3 * usual));
    depthWith(0, Stacks::recurseLocked);
  }
}

// expect: overflow, holding the lock: false
// expect: overflow, holding the lock: false
// expect: overflow, holding the lock: false
// expect: overflow, holding the lock: false
// expect: deeper: true
// expect: overflow, holding the lock: false
// expect: overflow, holding the lock: false
