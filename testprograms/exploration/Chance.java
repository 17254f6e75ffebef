package exploration;

import java.lang.ref.WeakReference;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** Prints all that a seed fixes, one thing to a line. tests/exploration compares the runs. */
public class Chance {
  static String switches() throws InterruptedException {
    StringBuffer order = new StringBuffer();
    Thread[] threads = new Thread[4];
    for (int number = 0; number < threads.length; number++) {
      char letter = (char) ('a' + number);
      threads[number] = Twins.start("writer", () -> {
        for (int count = 0; count < 8; count++) {
          order.append(letter);
        }
      });
    }
    Twins.join(threads);
    return order.toString();
  }

  static String notifications() throws InterruptedException {
    StringBuilder order = new StringBuilder();
    for (char letter : "abcdefgh".toCharArray()) {
      Twins.start("waiter", () -> {
        synchronized (order) {
          order.wait();
          order.append(letter).notify();
        }
      });
      Thread.sleep(10);
    }
    synchronized (order) {
      order.notify();
    }
    Thread.sleep(10);
    return order.toString();
  }

  /** How many allocations a weak reference outlasts, and when. */
  static String collection() {
    WeakReference<Object> reference = new WeakReference<>(new Object());
    int count = 0;
    while (reference.get() != null) {
      count += new byte[1].length;
    }
    return count + " " + System.nanoTime();
  }

  public static void main(String[] arguments) throws Exception {
    System.out.println("switches " + switches());
    System.out.println("notifications " + notifications());
    System.out.println("hash " + new Object().hashCode());
    Runnable lambda = () -> {};
    System.out.println("names " + lambda + " on " + Runtime.getRuntime().availableProcessors() + " processors");
    System.out.println("set " + Set.of("a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m"));
    System.out.println("random " + new Random().nextLong() + " " + Math.random() + " " + ThreadLocalRandom.current().nextInt());
    System.out.println("uuid " + UUID.randomUUID());
    System.out.println("secure " + SecureRandom.getInstance("SHA1PRNG").nextLong() + " " + SecureRandom.getInstance("DRBG").nextLong());
    TimeUnit.HOURS.sleep(1);
    System.out.println("clocks " + System.nanoTime() + " " + Instant.now());
    System.out.println("collection " + collection());
  }
}
