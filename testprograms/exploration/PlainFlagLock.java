package exploration;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** A spin lock tests a plain flag and then sets it. */
// run[buggy]: --explore=1000
// status[buggy]: 3
// stderr[buggy]: two threads are inside
// run[fixed]: --explore=40 --races -- fixed
// stderr[fixed]: no failure in 40 schedules
// no-stderr[fixed]: warning
// tags: nib-only
public class PlainFlagLock {
  private final AtomicInteger inside = new AtomicInteger();
  private final AtomicBoolean atomicFlag = new AtomicBoolean();
  private boolean flag;

  void work() {
    Twins.check(inside.incrementAndGet() == 1, "two threads are inside");
    inside.decrementAndGet();
  }

  void workUnderFlag() {
    while (flag) {
      // spin
    }
    flag = true;
    work();
    flag = false;
  }

  void workUnderAtomicFlag() {
    while (atomicFlag.getAndSet(true)) {
      // spin
    }
    work();
    atomicFlag.set(false);
  }

  public static void main(String[] arguments) throws InterruptedException {
    PlainFlagLock lock = new PlainFlagLock();
    Twins.Task work = Twins.isFixed(arguments) ? lock::workUnderAtomicFlag : lock::workUnderFlag;
    Twins.join(Twins.start("first", work), Twins.start("second", work));
  }
}
