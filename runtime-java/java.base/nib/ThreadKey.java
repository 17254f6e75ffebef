package nib;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A thread-local value with a destructor, like a POSIX thread-specific data key.
 *
 * <p>When a thread ends, each of its values that is not null is set to null and given to its key's
 * destructor, in the order in which they were set. If destructors set values again, this repeats,
 * for at most {@link #DESTRUCTOR_ITERATIONS} rounds. It is over before {@code join} returns.
 *
 * @param <T> the type of the values
 */
public final class ThreadKey<T> {
  /** The most rounds of destructors that a thread runs. Values left after that are dropped. */
  public static final int DESTRUCTOR_ITERATIONS = 4;

  private static final ThreadLocal<Values> VALUES = new ThreadLocal<>();

  private final Consumer<? super T> destructor;
  private volatile boolean deleted;

  /** Makes a key whose value is null in every thread. The destructor may be null. */
  public ThreadKey(Consumer<? super T> destructor) {
    this.destructor = destructor;
  }

  /** Returns the current thread's value, or null. */
  public T get() {
    requireNotDeleted();
    Values values = VALUES.get();
    return values == null ? null : cast(values.byKey.get(this));
  }

  /** Sets the current thread's value. The old one is not given to the destructor. */
  public void set(T value) {
    requireNotDeleted();
    if (VALUES.get() == null) {
      VALUES.set(new Values());
      runAtExit(VALUES.get());
    }
    if (value == null) {
      VALUES.get().byKey.remove(this);
    } else {
      VALUES.get().byKey.put(this, value);
    }
  }

  /** Ends the use of this key in all threads. Its destructor runs no more. */
  public void delete() {
    deleted = true;
  }

  private void requireNotDeleted() {
    if (deleted) {
      throw new IllegalStateException("the key has been deleted");
    }
  }

  private void destroy(Object value) {
    if (value == null || destructor == null || deleted) {
      return;
    }
    try {
      destructor.accept(cast(value));
    } catch (RuntimeException | Error failure) {
      Thread self = Thread.currentThread();
      self.getUncaughtExceptionHandler().uncaughtException(self, failure);
    }
  }

  @SuppressWarnings("unchecked")
  private T cast(Object value) {
    return (T) value;
  }

  private static final class Values implements Runnable {
    final Map<ThreadKey<?>, Object> byKey = new LinkedHashMap<>();

    @Override
    public void run() {
      for (int round = 0; round < DESTRUCTOR_ITERATIONS; round++) {
        for (ThreadKey<?> key : new ArrayList<>(byKey.keySet())) {
          key.destroy(byKey.remove(key));
        }
      }
    }
  }

  private static native void runAtExit(Runnable action);
}
