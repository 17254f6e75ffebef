package classic;

/** Waiters park in a queue. The lock passes straight to the first of them, so nobody can overtake it. */
final class QueueLock implements Lock.FirstComeFirstServed {
  private final WaitQueue queue = new WaitQueue();
  private volatile int queued;

  @Override
  public void lock(int self) {
    queue.enter();
    if (queued++ == 0) {
      queue.leave();
    } else {
      queue.leaveAndWait();
    }
  }

  @Override
  public void unlock(int self) {
    queue.enter();
    queued--;
    queue.leaveAndWakeOne();
  }

  @Override
  public int queued() {
    return queued;
  }
}
