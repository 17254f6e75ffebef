package threads;

import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import support.States;
import support.Threads;

// run:
// tags: threads gc sanitize
/** An interrupt ends every kind of wait but that for a monitor, whether it comes before or during. */
public class Interrupts {
  static final Object LOCK = new Object();

  public static void main(String[] arguments) throws Exception {
    Thread main = Thread.currentThread();
    ReentrantLock held = new ReentrantLock();
    held.lock();
    interrupt("sleep", Thread.State.TIMED_WAITING, () -> Thread.sleep(Long.MAX_VALUE));
    interrupt("join", Thread.State.WAITING, main::join);
    interrupt("wait", Thread.State.WAITING, () -> waitOnLock(0));
    interrupt("timed wait", Thread.State.TIMED_WAITING, () -> waitOnLock(Long.MAX_VALUE));
    interrupt("lock", Thread.State.WAITING, held::lockInterruptibly);
    interrupt("park", Thread.State.WAITING, () -> {
      while (!Thread.currentThread().isInterrupted()) {
        LockSupport.park();
      }
    });
    enteringIsNotInterrupted();
    notificationIsNotLost();

    Thread unstarted = new Thread(() -> report("before start", () -> Thread.sleep(60_000)));
    unstarted.interrupt();
    unstarted.start();
    unstarted.join();
  }

  static void waitOnLock(long millis) throws InterruptedException {
    synchronized (LOCK) {
      try {
        LOCK.wait(millis);
      } finally {
        System.out.println("holds the lock: " + Thread.holdsLock(LOCK));
      }
    }
  }

  static void interrupt(String name, Thread.State state, Threads.Task task) throws InterruptedException {
    Thread thread = Threads.start(() -> {
      report(name, task);
      Thread.currentThread().interrupt();
      report(name + " at once", task);
    });
    States.await(thread, state).interrupt();
    thread.join();
  }

  static void report(String name, Threads.Task task) {
    String outcome = "returned";
    try {
      task.run();
    } catch (Exception exception) {
      outcome = exception.toString();
    }
    System.out.println(name + ": " + outcome + ", flag " + Thread.interrupted());
  }

  static void enteringIsNotInterrupted() throws InterruptedException {
    Thread thread;
    synchronized (LOCK) {
      thread = Threads.start(() -> {
        synchronized (LOCK) {
          System.out.println("entered, flag " + Thread.interrupted());
        }
      });
      States.await(thread, Thread.State.BLOCKED).interrupt();
      Thread.sleep(5);
      System.out.println(thread.getState());
    }
    thread.join();
  }

  /** JLS 17.2.4: of two waiters, one of them interrupted, at least one returns from the one notify. */
  static void notificationIsNotLost() throws InterruptedException {
    int[] returned = {0};
    Threads.Task waiter = () -> {
      synchronized (LOCK) {
        try {
          LOCK.wait();
          returned[0]++;
          LOCK.notify();
        } catch (InterruptedException expected) {
          // The other waiter must get the notification.
        }
      }
    };
    Thread first = States.await(Threads.start(waiter), Thread.State.WAITING);
    Thread second = States.await(Threads.start(waiter), Thread.State.WAITING);
    synchronized (LOCK) {
      first.interrupt();
      LOCK.notify();
    }
    first.join();
    second.join();
    System.out.println("notified: " + (returned[0] > 0));
  }
}

// expect: sleep: java.lang.InterruptedException: sleep interrupted, flag false
// expect: sleep at once: java.lang.InterruptedException: sleep interrupted, flag false
// expect: join: java.lang.InterruptedException, flag false
// expect: join at once: java.lang.InterruptedException, flag false
// expect: holds the lock: true
// expect: wait: java.lang.InterruptedException, flag false
// expect: holds the lock: true
// expect: wait at once: java.lang.InterruptedException, flag false
// expect: holds the lock: true
// expect: timed wait: java.lang.InterruptedException, flag false
// expect: holds the lock: true
// expect: timed wait at once: java.lang.InterruptedException, flag false
// expect: lock: java.lang.InterruptedException, flag false
// expect: lock at once: java.lang.InterruptedException, flag false
// expect: park: returned, flag true
// expect: park at once: returned, flag true
// expect: BLOCKED
// expect: entered, flag true
// expect: notified: true
// expect: before start: java.lang.InterruptedException: sleep interrupted, flag false
