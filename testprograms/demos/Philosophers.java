package demos;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import support.Arguments;
import support.Threads;

/** The demo of scripts/run: five philosophers share five forks, and then ten thousand threads meet. */
// run: -- 100
// tags: threads sanitize
public class Philosophers {
  private static final List<String> NAMES = List.of("Anscombe", "Boethius", "Confucius", "Diotima", "Epicurus");
  private static final int COURSES = 1000;

  static class Fork {
    int uses;
  }

  /** Everyone takes the fork with the lower number first, so no cycle of waiting can form. */
  static int dine(int seat, Fork[] forks) {
    int next = (seat + 1) % forks.length;
    Fork first = forks[Math.min(seat, next)];
    Fork second = forks[Math.max(seat, next)];
    int eaten = 0;
    while (eaten < COURSES) {
      synchronized (first) {
        synchronized (second) {
          first.uses++;
          Thread.yield();
          second.uses++;
          eaten++;
        }
      }
    }
    return eaten;
  }

  static void dinner() throws InterruptedException {
    Fork[] forks = NAMES.stream().map(name -> new Fork()).toArray(Fork[]::new);
    int[] eaten = new int[forks.length];
    System.out.println("Five philosophers, a thread each, share five forks.");
    Threads.runAll(forks.length, seat -> eaten[seat] = dine(seat, forks));
    for (int seat = 0; seat < forks.length; seat++) {
      System.out.printf("  %-9s ate %d courses; fork %d was used %d times%n", NAMES.get(seat), eaten[seat], seat,
          forks[seat].uses);
    }
  }

  static void reception(int guests) throws InterruptedException {
    CountDownLatch arrivals = new CountDownLatch(guests);
    AtomicInteger toasts = new AtomicInteger();
    long start = System.nanoTime();
    Threads.runAll(guests, guest -> {
      arrivals.countDown();
      arrivals.await();
      toasts.incrementAndGet();
    });
    System.out.printf("Then %d threads waited for one another, and %d drank a toast.%n", guests, toasts.get());
    System.err.printf("That took %d ms on %s.%n", (System.nanoTime() - start) / 1_000_000,
        System.getProperty("java.vm.name"));
  }

  public static void main(String[] arguments) throws InterruptedException {
    dinner();
    reception(Arguments.integer(arguments, 0, 10_000));
  }
}

// expect: Five philosophers, a thread each, share five forks.
// expect:   Anscombe  ate 1000 courses; fork 0 was used 2000 times
// expect:   Boethius  ate 1000 courses; fork 1 was used 2000 times
// expect:   Confucius ate 1000 courses; fork 2 was used 2000 times
// expect:   Diotima   ate 1000 courses; fork 3 was used 2000 times
// expect:   Epicurus  ate 1000 courses; fork 4 was used 2000 times
// expect: Then 100 threads waited for one another, and 100 drank a toast.
