package classic;

import java.util.concurrent.atomic.AtomicInteger;

/** Counts the threads inside a section, and remembers the most there were at once. */
final class Occupancy {
  private final AtomicInteger inside = new AtomicInteger();
  private final AtomicInteger most = new AtomicInteger();

  void enter() {
    most.accumulateAndGet(inside.incrementAndGet(), Math::max);
  }

  void leave() {
    inside.decrementAndGet();
  }

  int now() {
    return inside.get();
  }

  int most() {
    return most.get();
  }
}
