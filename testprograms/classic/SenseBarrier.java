package classic;

import java.util.concurrent.atomic.AtomicInteger;

/** A barrier for any number of phases. Threads wait for a flag to flip, so the count is safe to reset. */
final class SenseBarrier {
  private final int parties;
  private final AtomicInteger arrived = new AtomicInteger();
  private volatile boolean sense;

  SenseBarrier(int parties) {
    this.parties = parties;
  }

  void await() {
    boolean next = !sense;
    if (arrived.incrementAndGet() == parties) {
      arrived.set(0);
      sense = next;
    }
    while (sense != next) {
      Thread.yield();
    }
  }
}
