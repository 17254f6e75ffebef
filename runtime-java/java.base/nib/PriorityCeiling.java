package nib;

/**
 * The priority ceiling protocol for monitors: from the moment that a thread enters a monitor until
 * it leaves, it runs at no less than the monitor's ceiling.
 */
public final class PriorityCeiling {
  /** What {@link #get} returns for a monitor that has no ceiling. */
  public static final int NONE = 0;

  private PriorityCeiling() {}

  /**
   * Gives an object's monitor a ceiling. The object stays reachable until {@link #clear}.
   *
   * @throws IllegalArgumentException if the ceiling is not a thread priority
   */
  public static void set(Object monitor, int ceiling) {
    if (ceiling < Thread.MIN_PRIORITY || ceiling > Thread.MAX_PRIORITY) {
      throw new IllegalArgumentException("a ceiling must be from 1 to 10, not " + ceiling);
    }
    change(monitor, ceiling);
  }

  /** Takes the ceiling away, if there is one. */
  public static void clear(Object monitor) {
    change(monitor, NONE);
  }

  /** Returns the monitor's ceiling, or {@link #NONE}. */
  public static native int get(Object monitor);

  /** Returns the priority at which a thread runs now, with ceilings and inheritance counted. */
  public static native int effectivePriority(Thread thread);

  private static native void change(Object monitor, int ceiling);
}
