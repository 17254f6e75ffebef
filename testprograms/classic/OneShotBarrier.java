package classic;

import java.util.concurrent.atomic.AtomicInteger;

/** Holds threads until all have arrived, once: resetting the count could strand a thread that has yet to see it. */
final class OneShotBarrier {
  private final AtomicInteger missing;

  OneShotBarrier(int parties) {
    missing = new AtomicInteger(parties);
  }

  void await() {
    missing.decrementAndGet();
    while (missing.get() > 0) {
      Thread.yield();
    }
  }
}
