package classic;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;

/** A queue of parked threads behind a short-lived guard, as a kernel keeps one. */
final class WaitQueue {
  private static final class Waiter {
    final Thread thread = Thread.currentThread();
    volatile boolean woken;
  }

  private final Lock guard = new FlagLock.Yielding();
  private final Queue<Waiter> waiters = new ArrayDeque<>();

  void enter() {
    guard.lock(0);
  }

  void leave() {
    guard.unlock(0);
  }

  /** Leaves the guard and waits. A wake-up between the two is kept by `woken`, which also outlasts spurious ones. */
  void leaveAndWait() {
    Waiter waiter = new Waiter();
    waiters.add(waiter);
    leave();
    while (!waiter.woken) {
      LockSupport.park(this);
    }
  }

  /** Leaves the guard and wakes the thread that has waited longest, if there is one. */
  void leaveAndWakeOne() {
    Waiter waiter = waiters.poll();
    leave();
    if (waiter != null) {
      waiter.woken = true;
      LockSupport.unpark(waiter.thread);
    }
  }
}
