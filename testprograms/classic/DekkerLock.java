package classic;

import java.util.concurrent.atomic.AtomicIntegerArray;

/** For two threads. When both want the lock, the one whose turn it is not withdraws until the turn comes. */
final class DekkerLock implements Lock {
  private final AtomicIntegerArray wants = new AtomicIntegerArray(2);
  private volatile int turn;

  @Override
  public void lock(int self) {
    wants.set(self, 1);
    while (wants.get(1 - self) == 1) {
      if (turn != self) {
        wants.set(self, 0);
        while (turn != self) {
          // spin
        }
        wants.set(self, 1);
      }
    }
  }

  @Override
  public void unlock(int self) {
    turn = 1 - self;
    wants.set(self, 0);
  }
}
