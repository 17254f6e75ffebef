package benchmarks;

import support.Arguments;
import support.Figure;
import support.Threads;

/** Eight threads call a synchronized method of one object. */
// run: -- 5000
// tags: threads sanitize
public class SharedLock {
  private static final int THREADS = 8;

  private long count;

  synchronized void increment() {
    count++;
  }

  public static void main(String[] arguments) throws Exception {
    int callsEach = Arguments.integer(arguments, 0, 600_000);
    SharedLock shared = new SharedLock();
    Figure.time("synchronized", (long) THREADS * callsEach, () -> Threads.runAll(THREADS, number -> {
      for (int i = 0; i < callsEach; i++) {
        shared.increment();
      }
    }));
    System.out.println(shared.count);
  }
}

// expect: 40000
