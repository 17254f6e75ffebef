package classic;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;

/** Lamport's bakery: take a number above all others, and wait for those below. A tie goes to the lower thread. */
final class BakeryLock implements Lock.FirstComeFirstServed {
  private final AtomicIntegerArray choosing;
  private final AtomicLongArray numbers;

  BakeryLock(int threads) {
    choosing = new AtomicIntegerArray(threads);
    numbers = new AtomicLongArray(threads);
  }

  @Override
  public void lock(int self) {
    choosing.set(self, 1);
    long own = 1;
    for (int other = 0; other < numbers.length(); other++) {
      own = Math.max(own, numbers.get(other) + 1);
    }
    numbers.set(self, own);
    choosing.set(self, 0);
    for (int other = 0; other < numbers.length(); other++) {
      while (choosing.get(other) == 1) {
        // spin
      }
      while (isAhead(other, self, own)) {
        // spin
      }
    }
  }

  private boolean isAhead(int other, int self, long own) {
    long number = numbers.get(other);
    return number != 0 && (number < own || number == own && other < self);
  }

  @Override
  public void unlock(int self) {
    numbers.set(self, 0);
  }

  @Override
  public int queued() {
    int count = 0;
    for (int thread = 0; thread < numbers.length(); thread++) {
      count += numbers.get(thread) == 0 ? 0 : 1;
    }
    return count;
  }
}
