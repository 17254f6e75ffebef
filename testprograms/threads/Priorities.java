package threads;

import java.util.concurrent.locks.LockSupport;
import nib.PriorityCeiling;

// run:
// tags: nib-only threads gc
// expect: high at once, main, middle, low
// expect: raised at once, main
// expect: main, unparked at once, main again
// expect: a spinner lends its turn, spinner done
// expect: inherited 9, inner holder, top, bystander, back at 1
// expect: ceiling 8, running at 8, outranked after leaving, running at 5, cleared 0
/** The scheduler's rules. Each line lists events in the order in which they must happen. */
public class Priorities {
  static final Object OUTER = new Object();
  static final Object INNER = new Object();
  static String events = "";
  static volatile boolean released;

  static void note(Object event) {
    events += events.isEmpty() ? event : ", " + event;
  }

  static Thread start(int priority, Runnable body) {
    Thread thread = new Thread(body);
    thread.setPriority(priority);
    thread.start();
    return thread;
  }

  static void finish(Thread... threads) throws InterruptedException {
    for (Thread thread : threads) {
      thread.join();
    }
    System.out.println(events);
    events = "";
  }

  static int effectivePriority() {
    return PriorityCeiling.effectivePriority(Thread.currentThread());
  }

  public static void main(String[] arguments) throws Exception {
    Thread low = start(1, () -> note("low"));
    Thread middle = start(3, () -> note("middle"));
    start(9, () -> note("high at once"));
    note("main");
    finish(low, middle);

    start(1, () -> note("raised at once")).setPriority(6);
    note("main");
    finish();

    Thread parked = start(9, () -> {
      LockSupport.park();
      note("unparked at once");
    });
    note("main");
    LockSupport.unpark(parked);
    note("main again");
    finish();

    Thread releaser = start(1, () -> {
      note("a spinner lends its turn");
      released = true;
    });
    while (!released) {
      Thread.onSpinWait();
    }
    note("spinner done");
    finish(releaser);

    finish(start(1, Priorities::inheritThroughChain));
    ceiling();
  }

  static void inheritThroughChain() {
    synchronized (OUTER) {
      start(2, () -> {
        synchronized (INNER) {
          synchronized (OUTER) {
            note("inner holder");
          }
        }
      });
      start(9, () -> {
        synchronized (INNER) {
          note("top");
        }
      });
      start(4, () -> note("bystander"));
      note("inherited " + effectivePriority());
    }
    note("back at " + effectivePriority());
  }

  static void ceiling() throws InterruptedException {
    PriorityCeiling.set(OUTER, 8);
    System.gc();
    note("ceiling " + PriorityCeiling.get(OUTER));
    synchronized (OUTER) {
      start(7, () -> note("outranked after leaving"));
      note("running at " + effectivePriority());
    }
    note("running at " + effectivePriority());
    PriorityCeiling.clear(OUTER);
    note("cleared " + PriorityCeiling.get(OUTER));
    finish();
  }
}
