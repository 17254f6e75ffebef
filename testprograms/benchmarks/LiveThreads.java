package benchmarks;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import support.Arguments;
import support.Threads;

/** Keeps many threads alive at once: none ends before all have started. */
// run: -- 200
// tags: threads sanitize
public class LiveThreads {
  public static void main(String[] arguments) throws InterruptedException {
    int count = Arguments.integer(arguments, 0, 100_000);
    CountDownLatch allStarted = new CountDownLatch(count);
    AtomicInteger finished = new AtomicInteger();
    Threads.runAll(count, number -> {
      allStarted.countDown();
      allStarted.await();
      finished.incrementAndGet();
    });
    System.out.println(finished);
  }
}

// expect: 200
