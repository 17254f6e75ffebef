package threads;

import support.Threads;

// run:
// tags: threads gc
/** JVMS 5.5: a thread waits for a class that another is initializing, even if it is interrupted. */
public class Initialization {
  static volatile boolean hasBegun;
  static volatile Thread waiter;

  static class Slow {
    static int value;

    static {
      hasBegun = true;
      try {
        while (waiter == null) {
          Thread.sleep(1);
        }
        Thread.sleep(5);
        waiter.interrupt();
        Thread.sleep(5);
      } catch (InterruptedException unexpected) {
        throw new AssertionError(unexpected);
      }
      value = 42;
    }
  }

  public static void main(String[] arguments) throws Exception {
    Threads.start(() -> Class.forName("threads.Initialization$Slow"));
    while (!hasBegun) {
      Thread.yield();
    }
    waiter = Thread.currentThread();
    System.out.println(Slow.value + " " + Thread.interrupted());
  }
}

// expect: 42 true
