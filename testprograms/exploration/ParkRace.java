package exploration;

import java.util.concurrent.locks.LockSupport;

/** A thread announces itself only after it has tested the condition, so the unpark can miss it. */
// run[buggy]: --explore=1000
// status[buggy]: 3
// stderr[buggy]: failed: stall
// run[fixed]: --explore=40 --races -- fixed
// stderr[fixed]: no failure in 40 schedules
// no-stderr[fixed]: warning
// tags: nib-only
public class ParkRace {
  private volatile boolean isDone;
  private volatile Thread waiter;

  void await() {
    while (!isDone) {
      waiter = Thread.currentThread();
      LockSupport.park(this);
    }
  }

  void announceAndAwait() {
    waiter = Thread.currentThread();
    while (!isDone) {
      LockSupport.park(this);
    }
  }

  void finish() {
    isDone = true;
    LockSupport.unpark(waiter);
  }

  public static void main(String[] arguments) throws InterruptedException {
    ParkRace race = new ParkRace();
    Twins.join(Twins.start("waiter", Twins.isFixed(arguments) ? race::announceAndAwait : race::await),
        Twins.start("finisher", race::finish));
  }
}
