package classic;

/** Shows that {@link LockGuarantees} can fail: with a tiny quantum, it catches a test and a set in two steps. */
// run: --quantum=1
// tags: nib-only
public class BrokenLock extends FlagLock {
  @Override
  public void lock(int self) {
    while (held.get()) {
      // spin
    }
    Delay.allowSwitch();
    held.set(true);
  }

  public static void main(String[] arguments) throws InterruptedException {
    System.out.println("excludes: " + LockGuarantees.excludes(new BrokenLock(), 3, 60));
  }
}

// expect: excludes: false
