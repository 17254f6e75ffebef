package gc;

import java.util.function.BooleanSupplier;

/** Provokes collections. */
final class Garbage {
  private static Object last;

  private Garbage() {}

  /** Allocates in large pieces, so that it is quick even with a collection at every allocation. */
  static void churn(int megabytes) {
    for (int i = 0; i < megabytes * 32; i++) {
      last = new byte[32 << 10];
    }
  }

  /** Collects until the condition holds, giving the VM's own threads time to act. False after ten seconds. */
  static boolean collectUntil(BooleanSupplier condition) throws InterruptedException {
    long start = System.nanoTime();
    while (System.nanoTime() - start < 10_000_000_000L) {
      System.gc();
      Thread.sleep(2);
      if (condition.getAsBoolean()) {
        return true;
      }
    }
    return false;
  }
}
