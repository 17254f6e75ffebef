package classic;

import java.util.concurrent.atomic.AtomicBoolean;

/** The locks that are one flag. They differ in how they try to set it, and in what they do between tries. */
abstract class FlagLock implements Lock {
  protected final AtomicBoolean held = new AtomicBoolean();

  @Override
  public void unlock(int self) {
    held.set(false);
  }

  static final class TestAndSet extends FlagLock {
    @Override
    public void lock(int self) {
      while (held.getAndSet(true)) {
        // spin
      }
    }
  }

  static final class CompareAndSwap extends FlagLock {
    @Override
    public void lock(int self) {
      while (!held.compareAndSet(false, true)) {
        // spin
      }
    }
  }

  /** Waits by reading, which leaves the flag's cache line shared. */
  static final class SpinOnRead extends FlagLock {
    @Override
    public void lock(int self) {
      while (held.get() || held.getAndSet(true)) {
        // spin
      }
    }
  }

  /** Each thread pauses for its own fixed time, so that they do not all try at once. */
  static final class StaticBackoff extends FlagLock {
    @Override
    public void lock(int self) {
      while (held.getAndSet(true)) {
        Delay.spin(16 * (self + 1));
      }
    }
  }

  /** The pause doubles with each failure, up to a bound. */
  static final class ExponentialBackoff extends FlagLock {
    private static final int LONGEST_PAUSE = 1024;

    @Override
    public void lock(int self) {
      for (int pause = 1; held.getAndSet(true); pause = Math.min(2 * pause, LONGEST_PAUSE)) {
        Delay.spin(pause);
      }
    }
  }

  /** Gives the processor to another thread, which may be the holder. */
  static final class Yielding extends FlagLock {
    @Override
    public void lock(int self) {
      while (held.getAndSet(true)) {
        Thread.yield();
      }
    }
  }
}
