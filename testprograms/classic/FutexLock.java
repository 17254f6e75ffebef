package classic;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * One atomic operation to lock and one to unlock, and a queue only under contention, as with Linux's futex. Given
 * some tries to spin before it sleeps, it is a two-phase lock.
 */
final class FutexLock implements Lock {
  private static final int FREE = 0;
  private static final int HELD = 1;
  private static final int CONTENDED = 2;

  private final AtomicInteger word = new AtomicInteger();
  private final WaitQueue kernel = new WaitQueue();
  private final int tries;

  FutexLock(int tries) {
    this.tries = tries;
  }

  @Override
  public void lock(int self) {
    for (int i = 0; i < tries; i++) {
      if (word.compareAndSet(FREE, HELD)) {
        return;
      }
    }
    while (word.getAndSet(CONTENDED) != FREE) {
      waitIfStill(CONTENDED);
    }
  }

  /** FUTEX_WAIT: looking at the word and joining the queue are one step. */
  private void waitIfStill(int expected) {
    kernel.enter();
    if (word.get() == expected) {
      kernel.leaveAndWait();
    } else {
      kernel.leave();
    }
  }

  @Override
  public void unlock(int self) {
    if (word.getAndSet(FREE) == CONTENDED) {
      kernel.enter();
      kernel.leaveAndWakeOne();
    }
  }
}
