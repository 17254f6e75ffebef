package classic;

/** Many readers or one writer. A waiting writer closes the turnstile, so that readers cannot starve it. */
final class ReadersWriterLock {
  private final Semaphore turnstile = new Semaphore(1);
  private final Semaphore roomEmpty = new Semaphore(1);
  private final Semaphore counting = new Semaphore(1);
  private int readers;

  void startReading() throws InterruptedException {
    turnstile.acquire();
    turnstile.release();
    counting.acquire();
    if (readers++ == 0) {
      roomEmpty.acquire();
    }
    counting.release();
  }

  void stopReading() throws InterruptedException {
    counting.acquire();
    if (--readers == 0) {
      roomEmpty.release();
    }
    counting.release();
  }

  void startWriting() throws InterruptedException {
    turnstile.acquire();
    roomEmpty.acquire();
  }

  void stopWriting() {
    roomEmpty.release();
    turnstile.release();
  }
}
