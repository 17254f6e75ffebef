package reports;

import java.util.concurrent.locks.ReentrantLock;
import support.Arguments;
import support.States;

/** The main thread holds a monitor while others want it. Then it notifies a waiter, and holds a ReentrantLock. */
// run: --stats -- 3
// run: --stats --monitors=thin --stats-html=page.html --trace=trace.json --stats-json=statistics.json -- 3
// stderr: s +3  reports\.Contended\$Gate$
// stderr: ^ +held from reports\.Contended\.holdGate\(Contended\.java:[0-9]+\)$
// tags: nib-only gc sanitize
public class Contended {
  private static final long HOLD_MILLISECONDS = 20;

  static final class Gate {}

  static final class Bell {}

  private static Thread start(String name, Runnable task, Thread.State state) {
    Thread thread = new Thread(task, name);
    thread.start();
    return States.await(thread, state);
  }

  private static void passGate(Gate gate) {
    synchronized (gate) { // the line that wants
      Counted.sink = gate;
    }
  }

  private static void holdGate(int visitors) throws InterruptedException {
    Gate gate = new Gate();
    Thread[] threads = new Thread[visitors];
    synchronized (gate) { // the line that holds
      System.gc();
      for (int index = 0; index < visitors; index++) {
        threads[index] = start("visitor-" + index, () -> passGate(gate), Thread.State.BLOCKED);
      }
      Thread.sleep(HOLD_MILLISECONDS);
    }
    for (Thread thread : threads) {
      thread.join();
    }
  }

  private static void listen(Bell bell) {
    synchronized (bell) {
      try {
        bell.wait();
      } catch (InterruptedException unexpected) {
        throw new AssertionError(unexpected);
      }
    }
    Thread.currentThread().setName("listener");
  }

  private static void ringBell() throws InterruptedException {
    Bell bell = new Bell();
    Thread listener = start("not yet named", () -> listen(bell), Thread.State.WAITING);
    synchronized (bell) {
      bell.notify();
      Thread.sleep(HOLD_MILLISECONDS);
    }
    listener.join();
  }

  private static void holdLock() throws InterruptedException {
    ReentrantLock lock = new ReentrantLock();
    lock.lock();
    Thread parker = start("parker", lock::lock, Thread.State.WAITING);
    lock.unlock();
    parker.join();
  }

  public static void main(String[] arguments) throws InterruptedException {
    holdGate(Arguments.integer(arguments, 0, 3));
    ringBell();
    holdLock();
  }
}
