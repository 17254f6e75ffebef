package threads;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.concurrent.locks.LockSupport;
import support.States;
import support.Threads;

// run:
// tags: threads gc sanitize
// no-stderr: ThreadDeath
/** Thread.stop, suspend and resume. */
@SuppressWarnings({"deprecation", "removal"})
public class Control {
  static final Object LOCK = new Object();
  static volatile long progress;

  public static void main(String[] arguments) throws Exception {
    stop("running", Thread.State.RUNNABLE, Control::spin);
    stop("sleeping", Thread.State.TIMED_WAITING, () -> Thread.sleep(60_000));
    stop("waiting", Thread.State.WAITING, LOCK::wait);
    stop("parked", Thread.State.WAITING, () -> {
      while (true) {
        LockSupport.park();
      }
    });
    try {
      Thread.currentThread().stop();
    } catch (ThreadDeath death) {
      System.out.println("stopped itself");
    }
    suspendAndResume();
    suspendOutsideMonitor("entering", Thread.State.BLOCKED);
    suspendOutsideMonitor("waiting", Thread.State.WAITING);
  }

  static void spin() {
    while (true) {
      progress++;
    }
  }

  static void stop(String name, Thread.State state, Threads.Task task) throws InterruptedException {
    progress = 0;
    Thread thread = new Thread(() -> {
      synchronized (LOCK) {
        try {
          progress++;
          task.run();
        } catch (Exception unexpected) {
          System.out.println(unexpected);
        } catch (ThreadDeath death) {
          System.out.println(name + ": stopped, holding the lock: " + Thread.holdsLock(LOCK));
          throw death;
        }
      }
    });
    thread.start();
    awaitProgress();
    States.await(thread, state).stop();
    thread.join();
    synchronized (LOCK) {
      System.out.println("the lock is free");
    }
  }

  static void awaitProgress() {
    while (progress == 0) {
      Thread.yield();
    }
  }

  static void suspendAndResume() throws InterruptedException {
    progress = 0;
    Thread thread = new Thread(Control::spin);
    thread.start();
    awaitProgress();
    thread.suspend();
    long before = progress;
    Thread.sleep(10);
    System.out.println("suspended: " + (progress == before) + ", " + thread.getState());
    thread.resume();
    while (progress == before) {
      Thread.yield();
    }
    thread.suspend();
    thread.stop();
    thread.join();
    System.out.println("resumed, and stopped while suspended");
  }

  /** A thread that did not hold the lock when it was suspended must not keep others from it. */
  static void suspendOutsideMonitor(String name, Thread.State state) throws InterruptedException {
    Thread thread;
    synchronized (LOCK) {
      thread = Threads.start(() -> {
        synchronized (LOCK) {
          synchronized (LOCK) {
            if (state == Thread.State.WAITING) {
              LOCK.notify();
              LOCK.wait();
            }
          }
          System.out.println("  resumed, holding the lock: " + Thread.holdsLock(LOCK));
        }
      });
      if (state == Thread.State.WAITING) {
        LOCK.wait();
      }
      States.await(thread, state).suspend();
      LOCK.notify();
    }
    Thread.sleep(10);
    synchronized (LOCK) {
      ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
      System.out.println(name + ": " + info.isSuspended() + ", " + thread.getState() + " on "
          + info.getLockInfo().getClassName());
    }
    thread.resume();
    thread.join();
  }
}

// expect: running: stopped, holding the lock: true
// expect: the lock is free
// expect: sleeping: stopped, holding the lock: true
// expect: the lock is free
// expect: waiting: stopped, holding the lock: true
// expect: the lock is free
// expect: parked: stopped, holding the lock: true
// expect: the lock is free
// expect: stopped itself
// expect: suspended: true, RUNNABLE
// expect: resumed, and stopped while suspended
// expect: entering: true, BLOCKED on java.lang.Object
// expect:   resumed, holding the lock: true
// expect: waiting: true, BLOCKED on java.lang.Object
// expect:   resumed, holding the lock: true
