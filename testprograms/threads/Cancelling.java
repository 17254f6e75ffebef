package threads;

import nib.Cancellation;
import nib.ThreadKey;
import support.States;
import support.Threads;

// run:
// tags: nib-only threads gc
// no-stderr: .
// expect: sleep: newer handler, older handler, finally, destructor of value
// expect: join: newer handler, older handler, finally, destructor of value
// expect: test: newer handler, older handler, finally, destructor of value
// expect: wait: holds true, newer handler, older handler, finally, destructor of value
// expect: disabled: slept, pending true, enabled, newer handler, older handler, finally, destructor of value
// expect: keys: round 1, round 2, round 3, round 4
/** Deferred cancellation and keys with destructors. */
public class Cancelling {
  static final Object LOCK = new Object();
  static final ThreadKey<String> KEY = new ThreadKey<>(value -> Priorities.note("destructor of " + value));
  static final ThreadKey<Integer> STUBBORN = new ThreadKey<>(Cancelling::setAgain);

  public static void main(String[] arguments) throws Exception {
    Thread main = Thread.currentThread();
    cancel("sleep", Thread.State.TIMED_WAITING, () -> Thread.sleep(60_000));
    cancel("join", Thread.State.WAITING, main::join);
    cancel("test", Thread.State.RUNNABLE, () -> {
      while (true) {
        Cancellation.test();
      }
    });
    cancel("wait", Thread.State.WAITING, () -> {
      synchronized (LOCK) {
        Cancellation.pushCleanup(() -> Priorities.note("holds " + Thread.holdsLock(LOCK)));
        LOCK.wait();
      }
    });
    cancel("disabled", Thread.State.RUNNABLE, Cancelling::whileDisabled);

    System.out.print("keys: ");
    Priorities.finish(Threads.start(() -> {
      ThreadKey<String> deleted = new ThreadKey<>(Priorities::note);
      deleted.set("not destroyed");
      deleted.delete();
      KEY.set("taken back");
      KEY.set(null);
      STUBBORN.set(1);
    }));
  }

  static void setAgain(int round) {
    Priorities.note("round " + round);
    STUBBORN.set(round + 1);
  }

  static void whileDisabled() throws InterruptedException {
    Cancellation.setEnabled(false);
    while (!Cancellation.isPending(Thread.currentThread())) {
      Thread.yield();
    }
    Thread.sleep(1);
    Cancellation.test();
    Priorities.note("slept, pending " + Cancellation.isPending(Thread.currentThread()));
    Cancellation.setEnabled(true);
    Priorities.note("enabled");
    Cancellation.test();
  }

  static void cancel(String name, Thread.State state, Threads.Task task) throws InterruptedException {
    Thread thread = new Thread(() -> {
      KEY.set("value");
      Cancellation.pushCleanup(() -> Priorities.note("older handler"));
      Cancellation.pushCleanup(() -> Priorities.note("popped handler"));
      Cancellation.popCleanup(false);
      Cancellation.pushCleanup(() -> Priorities.note("newer handler"));
      try {
        task.run();
      } catch (Exception unexpected) {
        Priorities.note(unexpected);
      } finally {
        Priorities.note("finally");
      }
    });
    thread.start();
    Cancellation.request(States.await(thread, state));
    System.out.print(name + ": ");
    Priorities.finish(thread);
  }
}
