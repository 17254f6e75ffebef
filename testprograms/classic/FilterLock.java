package classic;

import java.util.concurrent.atomic.AtomicIntegerArray;

/** Peterson's lock for n threads: each of n - 1 levels holds back the last thread to reach it. */
final class FilterLock implements Lock {
  private final AtomicIntegerArray levels;
  private final AtomicIntegerArray lastToArrive;

  FilterLock(int threads) {
    levels = new AtomicIntegerArray(threads);
    lastToArrive = new AtomicIntegerArray(threads);
  }

  @Override
  public void lock(int self) {
    for (int level = 1; level < levels.length(); level++) {
      levels.set(self, level);
      lastToArrive.set(level, self);
      while (lastToArrive.get(level) == self && anotherHasReached(level, self)) {
        // spin
      }
    }
  }

  private boolean anotherHasReached(int level, int self) {
    for (int other = 0; other < levels.length(); other++) {
      if (other != self && levels.get(other) >= level) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void unlock(int self) {
    levels.set(self, 0);
  }
}
