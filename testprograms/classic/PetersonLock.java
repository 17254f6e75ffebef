package classic;

import java.util.concurrent.atomic.AtomicIntegerArray;

/** For two threads. When both want the lock, the last to volunteer waits. */
final class PetersonLock implements Lock {
  private final AtomicIntegerArray wants = new AtomicIntegerArray(2);
  private volatile int volunteer;

  @Override
  public void lock(int self) {
    wants.set(self, 1);
    volunteer = self;
    while (wants.get(1 - self) == 1 && volunteer == self) {
      // spin
    }
  }

  @Override
  public void unlock(int self) {
    wants.set(self, 0);
  }
}
