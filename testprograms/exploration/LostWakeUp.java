package exploration;

/** The condition is tested outside the monitor, so the notification can come before the wait. */
// run[buggy]: --explore=1000
// status[buggy]: 3
// stderr[buggy]: failed: stall
// run[fixed]: --explore=40 --races -- fixed
// stderr[fixed]: no failure in 40 schedules
// no-stderr[fixed]: warning
// tags: nib-only
public class LostWakeUp {
  private volatile boolean isReady;

  void await() throws InterruptedException {
    while (!isReady) {
      synchronized (this) {
        wait();
      }
    }
  }

  synchronized void awaitLocked() throws InterruptedException {
    while (!isReady) {
      wait();
    }
  }

  synchronized void signal() {
    isReady = true;
    notifyAll();
  }

  public static void main(String[] arguments) throws InterruptedException {
    LostWakeUp event = new LostWakeUp();
    Twins.join(Twins.start("waiter", Twins.isFixed(arguments) ? event::awaitLocked : event::await),
        Twins.start("signaller", event::signal));
  }
}
