package exploration;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import nib.Cancellation;

/** What counts as a failure, and what does not. The argument picks the case. */
// run[alone]: --explore=5 -- alone
// stderr[alone]: no failure in 5 schedules, 1 of them different
// stderr[alone]: never had two threads to choose from
// run[exit]: --explore=5 -- exit
// status[exit]: 3
// stderr[exit]: failed: exit with status 7
// stderr[exit]: ^about to exit$
// run[seeded-exit]: --seed=1 -- exit
// status[seeded-exit]: 3
// expect[seeded-exit]: about to exit
// run[handled]: --seed=1 -- handled
// status[handled]: 3
// stderr[handled]: uncaught exception in thread "thrower"
// run[idle-pool]: --seed=1 -- idle-pool
// status[idle-pool]: 3
// stderr[idle-pool]: stall: thread "pool-1-thread-1" waits for ever
// run[idle-daemon]: --explore=10 -- idle-daemon
// no-stderr[idle-daemon]: warning
// run[endless]: --explore=3 -- endless
// stderr[endless]: 3 schedules were inconclusive; the first .seed 1. reached the limit
// run[spin-on-sleeper]: --explore=10 -- spin-on-sleeper
// no-stderr[spin-on-sleeper]: warning
// run[busy-within-timeout]: --explore=5 -- busy-within-timeout
// no-stderr[busy-within-timeout]: warning
// run[work-until-stopped]: --explore=3 -- work-until-stopped
// no-stderr[work-until-stopped]: warning
// run[work-through-naps]: --explore=3 -- work-through-naps
// no-stderr[work-through-naps]: warning
// run[work-within-few-steps]: --explore=3 --max-steps=100000 -- work-until-stopped
// no-stderr[work-within-few-steps]: warning
// run[busy-within-sleep]: --explore=5 -- busy-within-sleep
// run[hastened]: --explore=1 --max-steps=200000 -- busy-within-sleep
// status[hastened]: 3
// stderr[hastened]: time was sped up
// run[cancelled]: --races --explore=10 -- cancelled
// run[watch-the-clock]: --explore=3 -- watch-the-clock
// no-stderr[watch-the-clock]: warning
// run[stall-beside-daemon]: --explore=1 --max-steps=10000 -- stall-beside-daemon
// stderr[stall-beside-daemon]: while only daemon threads ran
// stderr[stall-beside-daemon]: at exploration.Verdicts.stallBesideDaemon
// run[uptime]: --seed=1 -- uptime
// run[priorities]: --explore=100 -- priorities
// status[priorities]: 3
// run[equal-sleeps]: --explore=100 -- equal-sleeps
// status[equal-sleeps]: 3
// run[single-wait]: --explore=20 -- single-wait
// run[spurious]: --explore=100 --spurious-wakeups -- single-wait
// status[spurious]: 3
// stderr[spurious]: will wake spuriously
// run[input]: --explore=10 -- input
// stdin[input]: x
// tags: nib-only
public class Verdicts {
  private volatile boolean isSet;
  private int count;

  void handled() {
    Thread.setDefaultUncaughtExceptionHandler((thread, exception) -> {});
    Twins.start("thrower", () -> Twins.check(false, "thrown"));
  }

  void idleDaemon() {
    Thread daemon = new Thread(new Semaphore(0)::acquireUninterruptibly);
    daemon.setDaemon(true);
    daemon.start();
  }

  void spin() {
    while (!isSet) {
      // spin
    }
  }

  void spinOnSleeper() {
    Twins.start("sleeper", () -> {
      TimeUnit.HOURS.sleep(1);
      isSet = true;
    });
    spin();
  }

  /** A loop that polls a flag while it works must not be taken for a spin, which would speed time up. */
  void busyWithinTimeout() throws InterruptedException {
    CountDownLatch done = new CountDownLatch(1);
    Twins.start("worker", () -> {
      while (!isSet && count < 20_000) {
        count++;
      }
      done.countDown();
    });
    Twins.check(done.await(1, TimeUnit.SECONDS), "timed out");
  }

  void busyWithinSleep() throws InterruptedException {
    Thread watchdog = new Thread(() -> {
      try {
        TimeUnit.MINUTES.sleep(1);
        isSet = true;
      } catch (InterruptedException inTime) {
        // Nothing to report.
      }
    });
    watchdog.start();
    for (int round = 0; round < 200_000; round++) {
      Twins.check(!isSet, "timed out");
    }
    watchdog.interrupt();
  }

  void cancelled() throws InterruptedException {
    Thread worker = Twins.start("worker", () -> {
      Cancellation.pushCleanup(() -> count++);
      TimeUnit.HOURS.sleep(1);
    });
    count++;
    Cancellation.request(worker);
    worker.join();
  }

  void workUntilStopped(int naps, long milliseconds) throws InterruptedException {
    Twins.start("worker", () -> {
      while (!isSet) {
        count++;
      }
    });
    for (int nap = 0; nap < naps; nap++) {
      Thread.sleep(milliseconds);
    }
    isSet = true;
  }

  void watchTheClock() {
    long end = System.currentTimeMillis() + 5000;
    Twins.start("watcher", () -> {
      while (System.currentTimeMillis() < end) {
        Thread.onSpinWait();
      }
    });
  }

  synchronized void stallBesideDaemon() throws InterruptedException {
    new Timer(true).schedule(new TimerTask() {
      @Override
      public void run() {}
    }, 0, 1000);
    wait();
  }

  void priorities() throws InterruptedException {
    Thread.currentThread().setPriority(Thread.MAX_PRIORITY);
    Thread low = new Thread(() -> isSet = true);
    low.setPriority(Thread.MIN_PRIORITY);
    low.start();
    Twins.check(!isSet, "the low priority ran first");
  }

  void equalSleeps() throws InterruptedException {
    Twins.Task add = () -> {
      Thread.sleep(50);
      count++;
    };
    Twins.join(Twins.start("first", add), Twins.start("second", add));
    Twins.check(count == 2, "an update was lost");
  }

  synchronized void singleWait() throws InterruptedException {
    Twins.start("notifier", () -> {
      synchronized (this) {
        isSet = true;
        notify();
      }
    });
    wait();
    Twins.check(isSet, "woke too soon");
  }

  public static void main(String[] arguments) throws InterruptedException, IOException {
    Verdicts program = new Verdicts();
    switch (arguments[0]) {
      case "exit" -> {
        System.out.println("about to exit");
        System.exit(7);
      }
      case "handled" -> program.handled();
      case "idle-pool" -> Executors.newSingleThreadExecutor().execute(() -> {});
      case "idle-daemon" -> program.idleDaemon();
      case "endless" -> program.spin();
      case "spin-on-sleeper" -> program.spinOnSleeper();
      case "busy-within-timeout" -> program.busyWithinTimeout();
      case "busy-within-sleep" -> program.busyWithinSleep();
      case "cancelled" -> program.cancelled();
      case "work-until-stopped" -> program.workUntilStopped(1, 60_000);
      case "work-through-naps" -> program.workUntilStopped(10, 50);
      case "watch-the-clock" -> program.watchTheClock();
      case "stall-beside-daemon" -> program.stallBesideDaemon();
      case "uptime" -> Twins.check(ManagementFactory.getRuntimeMXBean().getUptime() < 1000, "the run began long ago");
      case "priorities" -> program.priorities();
      case "equal-sleeps" -> program.equalSleeps();
      case "single-wait" -> program.singleWait();
      case "input" -> Twins.check(System.in.read() == 'x', "another schedule took the input");
      default -> {}
    }
  }
}
