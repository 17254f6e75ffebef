package exploration;

import java.util.concurrent.locks.ReentrantLock;

/** A monitor and a ReentrantLock are taken in both orders. */
// run[buggy]: --explore=1000
// status[buggy]: 3
// stderr[buggy]: failed: deadlock of
// run[fixed]: --explore=40 --races -- fixed
// stderr[fixed]: no failure in 40 schedules
// no-stderr[fixed]: warning
// tags: nib-only
public class LockOrder {
  private static final Object MONITOR = new Object();
  private static final ReentrantLock LOCK = new ReentrantLock();
  private static int transfers;

  static void monitorFirst() {
    synchronized (MONITOR) {
      LOCK.lock();
      try {
        transfers++;
      } finally {
        LOCK.unlock();
      }
    }
  }

  static void lockFirst() {
    LOCK.lock();
    try {
      synchronized (MONITOR) {
        transfers++;
      }
    } finally {
      LOCK.unlock();
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    Twins.join(Twins.start("first", LockOrder::monitorFirst),
        Twins.start("second", Twins.isFixed(arguments) ? LockOrder::monitorFirst : LockOrder::lockFirst));
    Twins.check(transfers == 2, "a transfer was lost");
  }
}
