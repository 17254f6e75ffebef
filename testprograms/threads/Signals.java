package threads;

import java.util.concurrent.CountDownLatch;
import jdk.internal.misc.Signal;

// run[idle]: --add-exports=java.base/jdk.internal.misc=ALL-UNNAMED -- idle
// run[busy]: --add-exports=java.base/jdk.internal.misc=ALL-UNNAMED -- busy
// tags: threads
/** Handlers for signals, and the shutdown that SIGTERM starts, even while a thread of the top priority spins. */
public class Signals {
  public static void main(String[] arguments) throws Exception {
    CountDownLatch handled = new CountDownLatch(1);
    Signal signal = new Signal("USR1");
    System.out.println(Signal.handle(signal, received -> {
      System.out.println(received + " in " + Thread.currentThread().getName());
      handled.countDown();
    }));
    Signal.raise(signal);
    handled.await();
    LifeCycle.attempt(() -> new Signal("NOSUCH"));
    LifeCycle.attempt(() -> Signal.handle(new Signal("KILL"), received -> {}));
    LifeCycle.attempt(() -> Signal.handle(new Signal("QUIT"), received -> {}));

    Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
    Thread.currentThread().setPriority(Thread.MAX_PRIORITY);
    Signal.raise(new Signal("TERM"));
    while (true) {
      if (arguments[0].equals("idle")) {
        new CountDownLatch(1).await();
      }
    }
  }
}

// expect: SIG_DFL
// expect: SIGUSR1 in SIGUSR1 handler
// expect: java.lang.IllegalArgumentException: Unknown signal: NOSUCH
// expect: java.lang.IllegalArgumentException: Signal already used by VM or OS: SIGKILL
// expect: java.lang.IllegalArgumentException: Signal already used by VM or OS: SIGQUIT
// expect: hook
// status: 143
