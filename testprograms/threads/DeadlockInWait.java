package threads;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import support.States;

// run[monitor]: -- monitor
// run[condition]: -- condition
// status: 3
// tags: nib-only threads
// stderr: ^  which is held by "waiter"$
// stderr: ^  which is held by "main"$
// stderr[monitor]: ^  waiting to lock monitor .*, a java.lang.StringBuilder\),$
// stderr[condition]: ^  waiting for ownable synchronizer .*ReentrantLock.NonfairSync\),$
/** A thread that waits needs its lock again, so it can be part of a cycle. */
public class DeadlockInWait {
  static final Object OUTER = new Object();
  static final Object MONITOR = new StringBuilder();
  static final ReentrantLock LOCK = new ReentrantLock();
  static final Condition CONDITION = LOCK.newCondition();

  static void waitInside(boolean onCondition) {
    synchronized (OUTER) {
      if (onCondition) {
        LOCK.lock();
        CONDITION.awaitUninterruptibly();
      }
      synchronized (MONITOR) {
        try {
          MONITOR.wait();
        } catch (InterruptedException unexpected) {
          throw new AssertionError(unexpected);
        }
      }
    }
  }

  public static void main(String[] arguments) throws Exception {
    Thread waiter = new Thread(() -> waitInside(arguments[0].equals("condition")), "waiter");
    waiter.start();
    States.await(waiter, Thread.State.WAITING);
    LOCK.lock();
    CONDITION.signal();
    synchronized (MONITOR) {
      synchronized (OUTER) {
        System.out.println("not reached");
      }
    }
  }
}
