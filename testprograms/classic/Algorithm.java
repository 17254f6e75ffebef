package classic;

import java.util.function.IntFunction;

/** The locks, and what each promises beyond mutual exclusion. */
public enum Algorithm {
  DEKKER("Dekker", true, threads -> new DekkerLock()),
  PETERSON("Peterson", true, threads -> new PetersonLock()),
  KESSELS("Kessels", true, threads -> new KesselsLock()),
  FILTER("filter", true, FilterLock::new),
  BAKERY("bakery", true, BakeryLock::new),
  TEST_AND_SET("test-and-set", false, threads -> new FlagLock.TestAndSet()),
  COMPARE_AND_SWAP("compare-and-swap", false, threads -> new FlagLock.CompareAndSwap()),
  LOAD_LINKED("load-linked/store-conditional", false, threads -> new LoadLinkedLock()),
  SPIN_ON_READ("spin on read", false, threads -> new FlagLock.SpinOnRead()),
  STATIC_BACKOFF("static backoff", false, threads -> new FlagLock.StaticBackoff()),
  EXPONENTIAL_BACKOFF("exponential backoff", false, threads -> new FlagLock.ExponentialBackoff()),
  TICKET("ticket", true, threads -> new TicketLock(0)),
  TICKET_BACKOFF("ticket, proportional backoff", true, threads -> new TicketLock(16)),
  YIELDING("yielding", false, threads -> new FlagLock.Yielding()),
  QUEUE("queue with park and unpark", true, threads -> new QueueLock()),
  FUTEX("futex-style", false, threads -> new FutexLock(1)),
  TWO_PHASE("two-phase", false, threads -> new FutexLock(50));

  public final String label;
  final boolean starvationFree;
  private final IntFunction<Lock> factory;

  Algorithm(String label, boolean starvationFree, IntFunction<Lock> factory) {
    this.label = label;
    this.starvationFree = starvationFree;
    this.factory = factory;
  }

  /** As many of the wanted threads as the algorithm can serve. */
  int threads(int wanted) {
    return this == DEKKER || this == PETERSON || this == KESSELS ? 2 : wanted;
  }

  Lock create(int threads) {
    return factory.apply(threads);
  }
}
