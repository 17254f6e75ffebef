package threads;

import java.util.Arrays;
import java.util.concurrent.CountDownLatch;

// run:
// tags: threads
/** ThreadGroup, and what a thread inherits from its creator. */
@SuppressWarnings("removal")
public class Groups {
  static final InheritableThreadLocal<String> INHERITED = new InheritableThreadLocal<>();
  static final ThreadLocal<String> OWN = new ThreadLocal<>();

  public static void main(String[] arguments) throws Exception {
    ThreadGroup outer = new ThreadGroup("outer");
    ThreadGroup inner = new ThreadGroup(outer, "inner");
    ThreadGroup innermost = new ThreadGroup(inner, "innermost");
    ThreadGroup sibling = new ThreadGroup(outer, "sibling");
    inner.setMaxPriority(3);
    innermost.setMaxPriority(9);
    Thread[] threads = {idle(outer, "a"), idle(inner, "b"), idle(outer, "c"), idle(outer, "d"), idle(innermost, "e")};
    threads[1].setPriority(10);
    threads[2].interrupt();
    threads[2].join();
    outer.list();
    System.out.println(outer.activeCount() + " " + outer.activeGroupCount() + " " + outer.getParent().getParent());
    System.out.println(outer.parentOf(innermost) + " " + inner.parentOf(sibling) + " " + outer.parentOf(null));

    Thread[] found = new Thread[3];
    System.out.println(outer.enumerate(found, false) + " " + outer.enumerate(found) + " " + Arrays.toString(found));
    ThreadGroup[] groups = new ThreadGroup[4];
    System.out.println(outer.enumerate(groups) + " " + Arrays.toString(groups));
    System.out.println(Thread.getAllStackTraces().keySet().containsAll(Arrays.asList(found)));

    LifeCycle.attempt(outer::destroy);
    innermost.setDaemon(true);
    outer.interrupt();
    for (Thread thread : threads) {
      thread.join();
    }
    System.out.println(innermost.isDestroyed() + " " + inner.isDestroyed() + " " + outer.activeGroupCount());
    outer.destroy();
    System.out.println(sibling.isDestroyed());
    LifeCycle.attempt(() -> new Thread(sibling, "late"));
    LifeCycle.attempt(() -> new ThreadGroup(sibling, "late"));
    locals(true);
    locals(false);
  }

  static Thread idle(ThreadGroup group, String name) {
    Thread thread = new Thread(group, () -> {
      try {
        new CountDownLatch(1).await();
      } catch (InterruptedException expected) {
        // This is how the thread is told to end.
      }
    }, name);
    thread.start();
    return thread;
  }

  static void locals(boolean inherit) throws InterruptedException {
    INHERITED.set("inherited");
    OWN.set("own");
    Thread thread = new Thread(null, () -> System.out.println(INHERITED.get() + " " + OWN.get()), "t", 0, inherit);
    INHERITED.set("changed too late");
    thread.start();
    thread.join();
  }
}

// expect: java.lang.ThreadGroup[name=outer,maxpri=10]
// expect:     Thread[a,5,outer]
// expect:     Thread[d,5,outer]
// expect:     java.lang.ThreadGroup[name=inner,maxpri=3]
// expect:         Thread[b,3,inner]
// expect:         java.lang.ThreadGroup[name=innermost,maxpri=3]
// expect:             Thread[e,3,innermost]
// expect:     java.lang.ThreadGroup[name=sibling,maxpri=10]
// expect: 4 3 java.lang.ThreadGroup[name=system,maxpri=10]
// expect: true false false
// expect: 2 3 [Thread[a,5,outer], Thread[d,5,outer], Thread[b,3,inner]]
// expect: 3 [java.lang.ThreadGroup[name=inner,maxpri=3], java.lang.ThreadGroup[name=sibling,maxpri=10], java.lang.ThreadGroup[name=innermost,maxpri=3], null]
// expect: true
// expect: java.lang.IllegalThreadStateException
// expect: true false 2
// expect: true
// expect: java.lang.IllegalThreadStateException
// expect: java.lang.IllegalThreadStateException
// expect: inherited null
// expect: null null
