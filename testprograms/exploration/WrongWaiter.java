package exploration;

/** Producers and consumers wait on one monitor, so notify may wake one of the wrong kind. */
// run[buggy]: --explore=1000
// status[buggy]: 3
// stderr[buggy]: failed: stall
// run[fixed]: --explore=40 --races -- fixed
// stderr[fixed]: no failure in 40 schedules
// no-stderr[fixed]: warning
// tags: nib-only
public class WrongWaiter {
  private final boolean wakesAll;
  private boolean isFull;

  WrongWaiter(boolean wakesAll) {
    this.wakesAll = wakesAll;
  }

  synchronized void become(boolean full) throws InterruptedException {
    while (isFull == full) {
      wait();
    }
    isFull = full;
    if (wakesAll) {
      notifyAll();
    } else {
      notify();
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    WrongWaiter slot = new WrongWaiter(Twins.isFixed(arguments));
    Twins.join(Twins.start("producer 1", () -> slot.become(true)), Twins.start("producer 2", () -> slot.become(true)),
        Twins.start("consumer 1", () -> slot.become(false)), Twins.start("consumer 2", () -> slot.become(false)));
  }
}
