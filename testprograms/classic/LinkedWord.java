package classic;

import java.util.concurrent.atomic.AtomicLong;

/** A word with load-linked and store-conditional. Java has neither, so the word carries a count of its stores. */
final class LinkedWord {
  private final AtomicLong storesAndValue = new AtomicLong();

  /** Returns a link, from which {@link #valueOf} takes the value. */
  long loadLinked() {
    return storesAndValue.get();
  }

  static int valueOf(long link) {
    return (int) link;
  }

  /** Fails after any store since the link was loaded, even one that put the same value back. */
  boolean storeConditional(long link, int value) {
    return storesAndValue.compareAndSet(link, ((link >>> 32) + 1) << 32 | Integer.toUnsignedLong(value));
  }

  void store(int value) {
    while (!storeConditional(loadLinked(), value)) {
      // try again
    }
  }
}
