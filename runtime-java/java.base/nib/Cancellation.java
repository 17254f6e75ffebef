package nib;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;

/**
 * Deferred cancellation, as POSIX threads have it.
 *
 * <p>A request stays pending until its thread, with cancellation enabled, is at a cancellation
 * point: {@link #test}, {@code Thread.sleep}, {@code Object.wait}, or {@code Thread.join} when it
 * has to wait. There the thread disables cancellation, runs its cleanup handlers from the newest,
 * and throws {@link Cancelled}. In {@code wait} it takes the monitor back first.
 */
public final class Cancellation {
  /** Unwinds a cancelled thread. Like any ThreadDeath, it ends the thread without a message. */
  public static final class Cancelled extends ThreadDeath {
    private static final long serialVersionUID = 1;

    private Cancelled() {}
  }

  private static final ThreadLocal<Deque<Runnable>> HANDLERS = new ThreadLocal<>();

  private Cancellation() {}

  /** Asks a thread to end, and returns at once. */
  @SuppressWarnings("removal")
  public static void request(Thread thread) {
    thread.checkAccess();
    request0(thread);
  }

  /** Whether the thread has a request that it has not acted on. */
  public static native boolean isPending(Thread thread);

  /** A cancellation point and nothing else. */
  public static native void test();

  /**
   * Enables or disables cancellation of the current thread. This is no cancellation point.
   *
   * @return whether it was enabled
   */
  public static native boolean setEnabled(boolean enabled);

  /** Adds a handler for the current thread to run if it is cancelled. */
  public static void pushCleanup(Runnable handler) {
    Objects.requireNonNull(handler);
    if (HANDLERS.get() == null) {
      HANDLERS.set(new ArrayDeque<>());
    }
    HANDLERS.get().push(handler);
  }

  /**
   * Removes the newest handler, and runs it if {@code execute} is true. It does nothing if there is
   * none, so it may stand in a {@code finally} block that a cancelled thread passes through.
   */
  public static void popCleanup(boolean execute) {
    Deque<Runnable> handlers = HANDLERS.get();
    Runnable handler = handlers == null ? null : handlers.poll();
    if (handler != null && execute) {
      handler.run();
    }
  }

  /** The VM calls this at a cancellation point. A handler that throws does not stop the others. */
  private static void act() {
    Cancelled cancelled = new Cancelled();
    for (Deque<Runnable> handlers = HANDLERS.get(); handlers != null && !handlers.isEmpty(); ) {
      try {
        handlers.pop().run();
      } catch (RuntimeException | Error failure) {
        Thread self = Thread.currentThread();
        self.getUncaughtExceptionHandler().uncaughtException(self, failure);
      }
    }
    throw cancelled;
  }

  private static native void request0(Thread thread);
}
