package classic;

import java.util.concurrent.atomic.AtomicInteger;

/** Draws a ticket and waits for its number. With backoff, it pauses in proportion to the threads ahead of it. */
final class TicketLock implements Lock.FirstComeFirstServed {
  private final AtomicInteger nextTicket = new AtomicInteger();
  private final int pauseForEachAhead;
  private volatile int serving;

  TicketLock(int pauseForEachAhead) {
    this.pauseForEachAhead = pauseForEachAhead;
  }

  @Override
  public void lock(int self) {
    int ticket = nextTicket.getAndIncrement();
    for (int ahead = ticket - serving; ahead != 0; ahead = ticket - serving) {
      Delay.spin(pauseForEachAhead * ahead);
    }
  }

  @Override
  public void unlock(int self) {
    serving = serving + 1;
  }

  @Override
  public int queued() {
    return nextTicket.get() - serving;
  }
}
