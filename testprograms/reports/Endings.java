package reports;

import java.io.IOException;
import support.States;

/** However the program ends, the report has its enters, and those of its shutdown hook if that has run. */
// run[return]: --stats -- return
// run[exit]: --stats -- exit
// status[exit]: 42
// run[throw]: --stats -- throw
// status[throw]: 1
// run[interrupt]: --stats -- INT
// status[interrupt]: 130
// run[terminate]: --stats -- TERM
// status[terminate]: 143
// run[halt]: --stats -- halt
// status[halt]: 5
// run[deadlock]: --stats -- deadlock
// status[deadlock]: 3
// stderr: ^ +7,000 +0 +1  reports\.Endings\$Work$
// stderr[return]: reports\.Endings\$Hook$
// stderr[exit]: reports\.Endings\$Hook$
// stderr[terminate]: reports\.Endings\$Hook$
// no-stderr[halt]: reports\.Endings\$Hook$
// stderr[deadlock]: wanted at reports\.Endings\.deadlock
// tags: nib-only
public class Endings {
  static class Work implements Runnable {
    private synchronized void step() {}

    @Override
    public void run() {
      for (int step = 0; step < 7000; step++) {
        step();
      }
    }
  }

  static final class Hook extends Work {}

  private static void deadlock(Object first, Object second, Thread other) {
    synchronized (first) {
      if (other != null) {
        other.start();
        States.await(other, Thread.State.BLOCKED);
      }
      synchronized (second) {
        throw new AssertionError("there was no deadlock");
      }
    }
  }

  public static void main(String[] arguments) throws InterruptedException, IOException {
    Runtime.getRuntime().addShutdownHook(new Thread(new Hook()));
    new Work().run();
    Object left = new Object();
    Object right = new Object();
    switch (arguments[0]) {
      case "exit" -> System.exit(42);
      case "halt" -> Runtime.getRuntime().halt(5);
      case "throw" -> throw new IllegalStateException("uncaught");
      case "deadlock" -> deadlock(left, right, new Thread(() -> deadlock(right, left, null), "other"));
      case "INT", "TERM", "KILL" -> {
        new ProcessBuilder("sh", "-c", "kill -" + arguments[0] + " $PPID").start();
        Thread.sleep(Long.MAX_VALUE);
      }
      default -> { }
    }
  }
}
