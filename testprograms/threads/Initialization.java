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

  static class Failing {
    static {
      waiter = Threads.start(Initialization::useFailing);
      if (waiter != null) {
        throw new IllegalStateException("spoiled") {
          @Override
          public StackTraceElement[] getStackTrace() {
            Thread.yield();
            return super.getStackTrace();
          }
        };
      }
    }
  }

  static void useFailing() {
    try {
      new Failing();
    } catch (NoClassDefFoundError refusal) {
      System.out.println("the waiter is told why: " + refusal.getCause().getMessage().contains("spoiled"));
    }
  }

  public static void main(String[] arguments) throws Exception {
    Threads.start(() -> Class.forName("threads.Initialization$Slow"));
    while (!hasBegun) {
      Thread.yield();
    }
    waiter = Thread.currentThread();
    System.out.println(Slow.value + " " + Thread.interrupted());
    try {
      new Failing();
    } catch (ExceptionInInitializerError expected) {
      waiter.join();
    }
  }
}

// expect: 42 true
// expect: the waiter is told why: true
