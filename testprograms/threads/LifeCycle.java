package threads;

import static java.lang.Thread.State.BLOCKED;
import static java.lang.Thread.State.TIMED_WAITING;
import static java.lang.Thread.State.WAITING;

import java.util.concurrent.locks.LockSupport;
import support.States;
import support.Threads;

// run:
// tags: threads gc sanitize
// stderr: ^Exception in thread "careless" java.lang.IllegalStateException: uncaught
// stderr: thrown from the UncaughtExceptionHandler in thread "unlucky"
/** States, handlers and the end of the VM. */
public class LifeCycle {
  static final Object LOCK = new Object();
  static volatile boolean mayEnd;

  public static void main(String[] arguments) throws Exception {
    states();
    misuse();
    handlers();
    Thread main = Thread.currentThread();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
    Thread daemon = new Thread(() -> {
      while (true) {
        Thread.onSpinWait();
      }
    });
    daemon.setDaemon(true);
    daemon.start();
    Threads.start(() -> {
      main.join();
      System.out.println("main is " + main.getState());
    });
  }

  static void states() throws Exception {
    Thread thread;
    synchronized (LOCK) {
      thread = Threads.start(LifeCycle::passThroughStates);
      show(States.await(thread, BLOCKED));
    }
    show(States.await(thread, WAITING));
    synchronized (LOCK) {
      LOCK.notify();
      show(States.await(thread, BLOCKED));
    }
    show(States.await(thread, TIMED_WAITING));
    mayEnd = true;
    LockSupport.unpark(thread);
    thread.join();
    show(thread);
    System.out.println(thread.isAlive() + " " + thread.getThreadGroup() + " " + thread);
    show(new Thread());
  }

  static void passThroughStates() throws InterruptedException {
    synchronized (LOCK) {
      LOCK.wait();
    }
    while (!mayEnd) {
      LockSupport.parkNanos(Long.MAX_VALUE);
    }
  }

  static void show(Thread thread) {
    StringBuilder text = new StringBuilder(thread.getState().name());
    for (StackTraceElement frame : thread.getStackTrace()) {
      text.append(' ').append(frame.getMethodName());
      if (frame.getClassName().equals(LifeCycle.class.getName())) {
        break;
      }
    }
    System.out.println(text);
  }

  static void misuse() throws Exception {
    Thread ended = Threads.start(() -> {});
    ended.join();
    attempt(ended::start);
    attempt(() -> Thread.currentThread().setDaemon(true));
    attempt(() -> ended.setPriority(11));
    attempt(() -> ended.setName(null));
    attempt(() -> ended.join(-1));
    attempt(() -> ended.join(0, 1_000_000));
    attempt(() -> Thread.sleep(-1));
    attempt(() -> Thread.holdsLock(null));
    attempt(LOCK::wait);
    attempt(LOCK::notify);
    attempt(LOCK::notifyAll);
    attempt(() -> LOCK.wait(-1));
    attempt(() -> Thread.currentThread().join(1, 1));
  }

  static void attempt(Threads.Task task) {
    try {
      task.run();
      System.out.println("done");
    } catch (Exception exception) {
      System.out.println(exception);
    }
  }

  static void handlers() throws InterruptedException {
    fail("careless", null);
    fail("unlucky", (thread, exception) -> {
      throw new ArithmeticException();
    });
    Thread.setDefaultUncaughtExceptionHandler((thread, exception) -> System.out.println("default " + thread));
    fail("plain", null);
    fail("careful", (thread, exception) -> System.out.println("own " + exception.getMessage()));
  }

  static void fail(String name, Thread.UncaughtExceptionHandler handler) throws InterruptedException {
    Thread thread = new Thread(() -> {
      throw new IllegalStateException("uncaught");
    }, name);
    thread.setUncaughtExceptionHandler(handler);
    thread.start();
    thread.join();
  }
}

// expect: BLOCKED passThroughStates
// expect: WAITING wait wait passThroughStates
// expect: BLOCKED wait wait passThroughStates
// expect: TIMED_WAITING park parkNanos passThroughStates
// expect: TERMINATED
// expect: false null Thread[Thread-0,5,]
// expect: NEW
// expect: java.lang.IllegalThreadStateException
// expect: java.lang.IllegalThreadStateException
// expect: java.lang.IllegalArgumentException
// expect: java.lang.NullPointerException: name cannot be null
// expect: java.lang.IllegalArgumentException: timeout value is negative
// expect: java.lang.IllegalArgumentException: nanosecond timeout value out of range
// expect: java.lang.IllegalArgumentException: timeout value is negative
// expect: java.lang.NullPointerException
// expect: java.lang.IllegalMonitorStateException: current thread is not owner
// expect: java.lang.IllegalMonitorStateException: current thread is not owner
// expect: java.lang.IllegalMonitorStateException: current thread is not owner
// expect: java.lang.IllegalArgumentException: timeout value is negative
// expect: done
// expect: default Thread[plain,5,main]
// expect: own uncaught
// expect: main is TERMINATED
// expect: hook
