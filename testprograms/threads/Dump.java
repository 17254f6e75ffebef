package threads;

import java.util.concurrent.CountDownLatch;
import support.States;
import support.Threads;

// run:
// tags: nib-only threads sanitize
// stderr: ^Full thread dump nib
// stderr: ^"main" #1 prio=5
// stderr: ^"waiter" #[0-9]+ prio=5 .* in Object.wait\(\)$
// stderr: ^   java.lang.Thread.State: TIMED_WAITING \(on object monitor\)$
// stderr: at java.lang.Object.wait\(java.base@17[^/]*/Native Method\)$
// stderr: - waiting on <0x[0-9a-f]{16}> \(a threads.Dump.Awaited\)$
// stderr: - locked <0x[0-9a-f]{16}> \(a threads.Dump.Awaited\)$
// stderr: ^   java.lang.Thread.State: BLOCKED \(on object monitor\)$
// stderr: - waiting to lock <0x[0-9a-f]{16}> \(a threads.Dump.Held\)$
// stderr: - locked <0x[0-9a-f]{16}> \(a threads.Dump.Held\)$
// stderr: - parking to wait for  <0x[0-9a-f]{16}> \(a java.util.concurrent.CountDownLatch.Sync\)$
// no-stderr: deadlock
// expect: still running
/** SIGQUIT prints all threads, and the program goes on. */
public class Dump {
  static class Awaited {}

  static class Held {
    synchronized void pass() {}
  }

  public static void main(String[] arguments) throws Exception {
    Awaited awaited = new Awaited();
    Held held = new Held();
    Thread waiter = Threads.start(() -> {
      synchronized (held) {
        synchronized (awaited) {
          awaited.wait(60_000);
        }
      }
    });
    States.await(waiter, Thread.State.TIMED_WAITING).setName("waiter");
    States.await(Threads.start(held::pass), Thread.State.BLOCKED);
    States.await(Threads.start(new CountDownLatch(1)::await), Thread.State.WAITING);
    new ProcessBuilder("sh", "-c", "kill -QUIT $PPID").start().waitFor();
    Thread.sleep(1);
    System.out.println("still running");
    System.exit(0);
  }
}
