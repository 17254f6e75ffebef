package classic;

import java.util.concurrent.atomic.AtomicIntegerArray;

/** Peterson's lock with one writer for each variable: the volunteer is the exclusive or of two bits. */
final class KesselsLock implements Lock {
  private final AtomicIntegerArray wants = new AtomicIntegerArray(2);
  private final AtomicIntegerArray bits = new AtomicIntegerArray(2);

  @Override
  public void lock(int self) {
    int other = 1 - self;
    wants.set(self, 1);
    int own = bits.get(other) ^ self;
    bits.set(self, own);
    while (wants.get(other) == 1 && (own ^ bits.get(other)) == self) {
      // spin
    }
  }

  @Override
  public void unlock(int self) {
    wants.set(self, 0);
  }
}
