package threads;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.ReentrantLock;
import support.States;

// run[stuck]: -- stuck
// run[survived]: -- survived
// status[stuck]: 3
// tags: nib-only threads sanitize
// stderr: ^Found one Java-level deadlock:$
// stderr: ^  waiting to lock monitor 0x[0-9a-f]+ \(object 0x[0-9a-f]+, a java.lang.Class for threads.Deadlock\),$
// stderr: ^  waiting for ownable synchronizer 0x[0-9a-f]+, \(a java.util.concurrent.locks.ReentrantLock.NonfairSync\),$
// stderr: ^  which is held by "first"$
// stderr: ^  which is held by "second"$
// stderr: at threads.Deadlock.monitorThenLock\(Deadlock.java:[0-9]+\)$
// stderr: - locked <0x[0-9a-f]+> \(a java.lang.Class for threads.Deadlock\)$
// stderr[stuck]: ^nib: deadlock: no thread can run again$
// expect: main is still running
/** A cycle is reported when it forms. It ends the process only when nothing else can run. */
public class Deadlock {
  static final ReentrantLock LOCK = new ReentrantLock();
  static final CountDownLatch BOTH_HOLD_ONE = new CountDownLatch(2);

  static synchronized void monitorThenLock() {
    meet();
    LOCK.lock();
  }

  static void lockThenMonitor() {
    LOCK.lock();
    meet();
    synchronized (Deadlock.class) {
      System.out.println("not reached");
    }
  }

  static void meet() {
    BOTH_HOLD_ONE.countDown();
    while (BOTH_HOLD_ONE.getCount() > 0) {
      Thread.yield();
    }
  }

  public static void main(String[] arguments) throws Exception {
    System.gc(); // wakes the library's service threads, one of which waits with a timeout
    Thread first = new Thread(Deadlock::monitorThenLock, "first");
    Thread second = new Thread(Deadlock::lockThenMonitor, "second");
    for (Thread thread : new Thread[] {first, second}) {
      thread.setDaemon(arguments[0].equals("survived"));
      thread.start();
    }
    States.await(first, Thread.State.WAITING);
    States.await(second, Thread.State.BLOCKED);
    Thread.sleep(5);
    System.out.println("main is still running");
  }
}
